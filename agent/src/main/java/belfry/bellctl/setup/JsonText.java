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
    /** If several members have that key, this is the last, which is the one that programs use. */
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

    /** The string that this value is, or empty if it is not a string. */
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
    // Comments become spaces and keep their line ends, so that a fault gets the right line number.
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
  static String oneLine(Object value) {
    return write(value, FormattingStyle.COMPACT.withSpaceAfterSeparators(true));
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
   * Adds a last child to an object or an array, in the layout that the file already has. For an
   * array, the key is empty.
   */
  JsonText append(Value parent, String key, Object value) {
    int close = parent.end() - 1;
    int at = skipSpaceBackFrom(close);
    boolean isEmpty = parent.children().isEmpty();
    boolean isOnOneLine = !text.substring(parent.start(), close).contains("\n");
    String name = key.isEmpty() ? "" : "\"" + key + "\": ";
    String added;
    if (isOnOneLine && !isEmpty) {
      added = " " + name + oneLine(value);
    } else {
      String step = indentStep();
      String newline = (text.contains("\r\n") ? "\r\n" : "\n") + indentAt(parent.start());
      String pretty = name + write(value, FormattingStyle.PRETTY.withIndent(step));
      added = newline + step + pretty.replace("\n", newline + step);
      if (isEmpty && at == close) {
        // The closing bracket has no line of its own yet.
        added += newline;
      }
    }
    StringBuilder changed = new StringBuilder(text).insert(at, added);
    if (!isEmpty) {
      changed.insert(parent.children().get(parent.children().size() - 1).end(), ',');
    }
    return new JsonText(changed.toString());
  }

  /** Removes a child, the space before it, and the comma after it or else the one before it. */
  JsonText remove(Value parent, Value child) {
    int from = skipSpaceBackFrom(child.start());
    int to = child.end();
    int close = parent.end() - 1;
    boolean followsComment =
        text.substring(text.lastIndexOf('\n', from - 1) + 1, from).contains("//");
    boolean fillsParent =
        parent.children().size() == 1
            && "{[".indexOf(text.charAt(from - 1)) >= 0
            && text.substring(to, close).isBlank();
    boolean endsItsLine = text.substring(to).matches("(?s),?[ \t\r]*\n.*");
    if (fillsParent && !followsComment) {
      to = close;
    } else if (followsComment && !endsItsLine) {
      // The line end must stay, or the rest of this line would become part of the comment.
      from = child.start();
    }
    // Each cut goes before the ones to its left, so that their positions still hold.
    StringBuilder changed = new StringBuilder(text);
    Optional<MatchResult> commaAfter = tokenAfter(child).filter(JsonText::isComma);
    commaAfter.ifPresent(comma -> changed.deleteCharAt(comma.start()));
    changed.delete(from, to);
    if (commaAfter.isEmpty()) {
      tokenBefore(child)
          .filter(JsonText::isComma)
          .ifPresent(comma -> changed.deleteCharAt(comma.start()));
    }
    return new JsonText(changed.toString());
  }

  /** The white space between the brackets of an object or an array that holds nothing else. */
  String blanksIn(Value value) {
    int close = value.end() - 1;
    int from = skipSpaceBackFrom(close);
    return isBare(value) ? text.substring(from, close) : "";
  }

  /** Changes nothing unless the value is such an object or array. */
  JsonText withBlanksIn(Value value, String blanks) {
    int close = value.end() - 1;
    return isBare(value)
        ? new JsonText(text.substring(0, skipSpaceBackFrom(close)) + blanks + text.substring(close))
        : this;
  }

  private boolean isBare(Value value) {
    int open = skipSpaceBackFrom(value.end() - 1) - 1;
    return (value.isObject() || value.isArray())
        && tokens.stream()
            .anyMatch(token -> token.start() == open && token.group().equals(value.token()));
  }

  private Optional<MatchResult> tokenAfter(Value value) {
    return tokens.stream().filter(token -> token.start() >= value.end()).findFirst();
  }

  private Optional<MatchResult> tokenBefore(Value value) {
    return tokens.stream()
        .filter(token -> token.end() <= value.start())
        .reduce((first, last) -> last);
  }

  private int skipSpaceBackFrom(int position) {
    return text.substring(0, position).stripTrailing().length();
  }

  /** One level of indentation, as the file's first indented key has it. */
  private String indentStep() {
    Matcher indent = INDENT.matcher(text);
    return indent.find() ? indent.group(1) : "  ";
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
