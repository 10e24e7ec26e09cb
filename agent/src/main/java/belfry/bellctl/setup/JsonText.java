package belfry.bellctl.setup;

import belfry.common.Failure;
import com.google.gson.FormattingStyle;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.Strictness;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A JSON file that is changed in place. Writing a parsed tree back would lose the user's comments,
 * spacing and escapes, so this finds where each value stands, and cuts or inserts text there.
 */
final class JsonText {
  /**
   * A value, from {@code start} to {@code end}. If it is an object's member, {@code start} is where
   * its key begins.
   *
   * @param token its first token: a bracket, or the whole of a simple value
   */
  record Value(String key, int start, int end, String token, List<Value> children) {
    /** Of several with one key, programs heed the last. */
    Optional<Value> member(String name) {
      return children.stream()
          .filter(child -> child.key.equals(name))
          .reduce((first, last) -> last);
    }

    boolean isObject() {
      return token.equals("{");
    }

    boolean isArray() {
      return token.equals("[");
    }

    /** Empty unless it is a string. */
    String string() {
      return token.startsWith("\"") ? unquoted(token) : "";
    }
  }

  /** A byte-order mark, as three Latin-1 characters, or a comment. */
  private static final Pattern IGNORED =
      Pattern.compile("\\A\u00ef\u00bb\u00bf|//[^\n]*+|/\\*.*?\\*/", Pattern.DOTALL);

  private static final Pattern TOKEN =
      Pattern.compile(
          "(" + IGNORED + ")|\"(?:[^\"\\\\]++|\\\\.)*+\"|[\\w.+-]++|\\S", Pattern.DOTALL);
  private static final Pattern INDENT = Pattern.compile("\n([ \t]+)\"");

  private final String text;
  private final List<MatchResult> tokens;

  /** The text must have passed {@link #check}. */
  JsonText(String text) {
    this.text = text;
    tokens = TOKEN.matcher(text).results().filter(token -> token.group(1) == null).toList();
  }

  static void check(String text) throws LeftAlone {
    // Blanked and not cut, so that a fault's line is the file's.
    String plain =
        TOKEN
            .matcher(text)
            .replaceAll(
                token -> token.group(1) == null ? "$0" : token.group().replaceAll("[^\n]", " "));
    try {
      JsonElement root =
          new GsonBuilder()
              .setStrictness(Strictness.STRICT)
              .create()
              .fromJson(plain, JsonElement.class);
      if (root == null || !root.isJsonObject()) {
        throw new LeftAlone("it is not a JSON object");
      }
    } catch (JsonParseException e) {
      Matcher place = Pattern.compile(" at line \\d+").matcher(Failure.reason(e));
      throw new LeftAlone("it does not parse as JSON" + (place.find() ? place.group() : ""));
    }
  }

  /** {@code value} is made of maps, lists, strings and numbers. */
  static String pretty(Object value) {
    return write(value, FormattingStyle.PRETTY);
  }

  String text() {
    return text;
  }

  Value root() {
    Iterator<MatchResult> rest = tokens.iterator();
    MatchResult first = rest.next();
    return read("", first.start(), first, rest);
  }

  /**
   * With a last child added to that object or array, laid out as the file is. An array's key is
   * empty.
   */
  JsonText append(Value parent, String key, Object value) {
    int close = parent.end() - 1;
    int at = text.substring(0, close).stripTrailing().length();
    boolean isEmpty = parent.children().isEmpty();
    String name = key.isEmpty() ? "" : "\"" + key + "\": ";
    String added;
    if (!isEmpty && !text.substring(parent.start(), close).contains("\n")) {
      added = " " + name + write(value, FormattingStyle.COMPACT.withSpaceAfterSeparators(true));
    } else {
      Matcher indent = INDENT.matcher(text);
      String step = indent.find() ? indent.group(1) : "  ";
      String newline = (text.contains("\r\n") ? "\r\n" : "\n") + indentAt(parent.start());
      added =
          ("\n" + name + write(value, FormattingStyle.PRETTY.withIndent(step)))
                  .replace("\n", newline + step)
              + (isEmpty && at == close ? newline : "");
    }
    StringBuilder changed = new StringBuilder(text).insert(at, added);
    if (!isEmpty) {
      changed.insert(parent.children().get(parent.children().size() - 1).end(), ',');
    }
    return new JsonText(changed.toString());
  }

  /** Without that child, the space before it, and one comma. */
  JsonText remove(Value parent, Value child) {
    int from = text.substring(0, child.start()).stripTrailing().length();
    int to = child.end();
    String lineBefore = text.substring(text.lastIndexOf('\n', from - 1) + 1, from);
    if (parent.children().size() == 1
        && "{[".indexOf(text.charAt(from - 1)) >= 0
        && text.substring(to, parent.end() - 1).isBlank()
        && !lineBefore.contains("//")) {
      to = parent.end() - 1;
    } else if (lineBefore.contains("//") && !text.substring(to).matches("(?s),?[ \t\r]*\n.*")) {
      // What follows would become part of the comment.
      from = child.start();
    }
    StringBuilder changed = new StringBuilder(text);
    Optional<MatchResult> commaAfter =
        tokens.stream()
            .filter(token -> token.start() >= child.end())
            .findFirst()
            .filter(JsonText::isComma);
    commaAfter.ifPresent(comma -> changed.deleteCharAt(comma.start()));
    changed.delete(from, to);
    if (commaAfter.isEmpty()) {
      tokens.stream()
          .filter(token -> token.end() <= child.start())
          .reduce((first, last) -> last)
          .filter(JsonText::isComma)
          .ifPresent(comma -> changed.deleteCharAt(comma.start()));
    }
    return new JsonText(changed.toString());
  }

  private static boolean isComma(MatchResult token) {
    return token.group().equals(",");
  }

  private String indentAt(int position) {
    String line = text.substring(text.lastIndexOf('\n', position) + 1, position);
    return line.substring(0, line.length() - line.stripLeading().length());
  }

  private static Value read(String key, int start, MatchResult first, Iterator<MatchResult> rest) {
    List<Value> children = new ArrayList<>();
    MatchResult token = first;
    if (first.group().matches("[{\\[]")) {
      for (token = rest.next(); !token.group().matches("[}\\]]"); token = rest.next()) {
        if (isComma(token)) {
          continue;
        }
        if (first.group().equals("{")) {
          rest.next(); // The colon.
          children.add(read(unquoted(token.group()), token.start(), rest.next(), rest));
        } else {
          children.add(read("", token.start(), token, rest));
        }
      }
    }
    return new Value(key, start, token.end(), first.group(), children);
  }

  private static String unquoted(String token) {
    return JsonParser.parseString(token).getAsString();
  }

  private static String write(Object value, FormattingStyle style) {
    return new GsonBuilder().disableHtmlEscaping().setFormattingStyle(style).create().toJson(value);
  }
}
