package belfry.agent.xcb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Decodes X's COMPOUND_TEXT. In it, ISO 2022 escapes switch the character set of either the low
 * bytes or the high ones.
 */
final class CompoundText {
  private static final int ESCAPE = 0x1b;

  /**
   * Matches one part of the text. Group 1 is a segment in UTF-8, and group 2 the length of a
   * segment that names its own set. Groups 3 and 4 are the middle and last bytes of any other
   * escape. A part with no group is a mark of direction, or a run of low or high bytes.
   */
  private static final Pattern PART =
      Pattern.compile(
          "\\e%G([^\\e]*+)(?:\\e%@)?|\\e%/[0-4](..)|\\e([ -/]*+)([0-~]?)|\\x9b[0-?]*+]?|[^\\e\\x80-\\xff]++|[\\x80-\\x9a\\x9c-\\xff]++",
          Pattern.DOTALL);

  /**
   * The character sets, by the last byte of their escape. A {@code $} marks a set with two bytes to
   * a character.
   */
  private static final Map<String, String> SETS =
      sets(
          "A ISO-8859-1 B ISO-8859-2 C ISO-8859-3 D ISO-8859-4 F ISO-8859-7 G ISO-8859-6 H ISO-8859-8 I JIS_X0201 L ISO-8859-5 M ISO-8859-9 T TIS-620 Y ISO-8859-13 b ISO-8859-15 f ISO-8859-16 $A GB2312 $B EUC-JP $C EUC-KR");

  private CompoundText() {}

  static String decode(byte[] bytes) {
    String raw = new String(bytes, ISO_8859_1);
    StringBuilder text = new StringBuilder();
    String wideLow = "";
    String high = "ISO-8859-1";
    Matcher part = PART.matcher(raw);
    for (int at = 0; at < raw.length() && part.find(at); ) {
      at = part.end();
      char first = part.group().charAt(0);
      if (part.group(1) != null) {
        text.append(in("UTF-8", part.group(1)));
      } else if (part.group(2) != null) {
        // This segment gives its length, and then the name of its character set.
        int end =
            Math.min(
                raw.length(),
                at + 128 * (part.group(2).charAt(0) & 127) + (part.group(2).charAt(1) & 127));
        String[] named = raw.substring(at, end).split("\2", 2);
        text.append(in(named[0].replaceFirst("(?i)^microsoft-|-0$", ""), named[named.length - 1]));
        at = end;
      } else if (first == ESCAPE) {
        boolean wide = part.group(3).startsWith("$");
        String set = SETS.getOrDefault((wide ? "$" : "") + part.group(4), "unknown");
        if (part.group(3).endsWith("(")) {
          wideLow = wide ? set : "";
        } else {
          high = set;
        }
      } else if (first < 0x80) {
        text.append(wideLow.isEmpty() ? part.group() : in(wideLow, raised(part.group())));
      } else if (first != 0x9b) {
        text.append(in(high, part.group()));
      }
    }
    // The limit on a property's length may have cut the last character.
    return text.toString().replaceFirst("\ufffd$", "");
  }

  /**
   * Sets the top bit of each byte, because Java knows these sets only as EUC, which keeps them in
   * the high bytes.
   */
  private static String raised(String low) {
    StringBuilder high = new StringBuilder();
    low.chars().forEach(c -> high.append((char) (c > ' ' ? c | 0x80 : c)));
    return high.toString();
  }

  private static String in(String set, String raw) {
    try {
      return new String(raw.getBytes(ISO_8859_1), Charset.forName(set));
    } catch (IllegalArgumentException unknownSet) {
      return "?".repeat(raw.length());
    }
  }

  private static Map<String, String> sets(String pairs) {
    String[] words = pairs.split(" ", -1);
    Map<String, String> sets = new HashMap<>();
    for (int i = 0; i < words.length; i += 2) {
      sets.put(words[i], words[i + 1]);
    }
    return sets;
  }
}
