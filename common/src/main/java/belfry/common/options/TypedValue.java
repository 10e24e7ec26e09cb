package belfry.common.options;

import belfry.common.Failure;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a value that a person typed into a file. People quote and escape as they would in a shell,
 * and some editors curl their quotes.
 */
public final class TypedValue {
  /** These include the curled quotes that an editor may have put in. */
  private static final String OPENING_QUOTES = "\"'\u201c\u201d\u201e\u2018\u2019";

  private static final Pattern VARIABLE = Pattern.compile("\\$(?:([A-Za-z_]\\w*)|\\{(\\w+)})");

  /** Part of a path in double quotes, as in {@code "$HOME"/Sounds}. */
  private static final Pattern QUOTED_PART =
      Pattern.compile("(?<=^|/)[\"\u201c\u201d\u201e]([^\"\u201c\u201d]*)[\"\u201c\u201d](?=/|$)");

  /**
   * Matches {@code ~user}, {@code ${NAME:-default}} or a command substitution. We do not expand
   * these, and would otherwise take them for a relative path.
   */
  private static final Pattern ONLY_A_SHELL_KNOWS =
      Pattern.compile("~\\w|\\$\\{\\w*[^\\w}]|\\$\\(|`");

  private TypedValue() {}

  /**
   * Returns the index of the quote that closes the one at the start of {@code text}, or -1 if
   * either is missing.
   */
  static int closingQuote(String text) {
    if (text.isEmpty() || OPENING_QUOTES.indexOf(text.charAt(0)) < 0) {
      return -1;
    }
    String closing = isSingleQuoted(text) ? "'\u2018\u2019" : "\"\u201c\u201d";
    for (int at = 1; at < text.length(); at++) {
      boolean endsWord = at + 1 == text.length() || Character.isWhitespace(text.charAt(at + 1));
      if (endsWord && closing.indexOf(text.charAt(at)) >= 0) {
        return at;
      }
    }
    return -1;
  }

  /**
   * Removes a value's quotes, and replaces each {@code $NAME} unless they were single quotes.
   * {@code place} says where the value was written, for a failure's message.
   */
  public static String of(String text, String place) {
    boolean quoted = !text.isEmpty() && closingQuote(text) == text.length() - 1;
    if (quoted && isSingleQuoted(text)) {
      return text.substring(1, text.length() - 1);
    }
    String bare = QUOTED_PART.matcher(text).replaceAll("$1");
    if (quoted && bare.equals(text)) {
      bare = text.substring(1, text.length() - 1);
    } else if (!quoted) {
      bare = bare.replace("\\ ", " ");
    }
    if (!quoted && !bare.isEmpty() && OPENING_QUOTES.indexOf(bare.charAt(0)) >= 0) {
      throw Failure.usage(place + ": expected quotes around the whole value, or none");
    }
    if (ONLY_A_SHELL_KNOWS.matcher(bare).lookingAt()) {
      throw Failure.usage(place + ": only ~/ and $NAME are expanded here; write the value out");
    }
    return VARIABLE
        .matcher(bare)
        .replaceAll(
            variable -> {
              String name = variable.group(variable.group(1) == null ? 2 : 1);
              String value = System.getenv(name);
              if (value == null && variable.start() == 0) {
                throw Failure.usage(place + ": $" + name + " is not set; write the value out");
              }
              return Matcher.quoteReplacement(value == null ? variable.group() : value);
            });
  }

  private static boolean isSingleQuoted(String text) {
    return "'\u2018\u2019".indexOf(text.charAt(0)) >= 0;
  }
}
