package belfry.agent.decide.rules;

import belfry.common.Failure;
import java.util.ArrayList;
import java.util.List;

/** Cuts a file into tokens. Line ends mean nothing, except that they end a comment. */
final class Lexer {
  private static final String ESCAPES = "ntvbrfe";
  private static final String ESCAPED = "\n\t\013\b\r\f\033";

  private final String text;
  private final String fileName;
  private int position;
  private int line = 1;
  private int lineStart;

  private Lexer(String text, String fileName) {
    this.text = text;
    this.fileName = fileName;
  }

  /** The last token is always of the kind {@code END}. */
  static List<Token> tokens(String text, String fileName) {
    Lexer lexer = new Lexer(text, fileName);
    List<Token> tokens = new ArrayList<>();
    do {
      tokens.add(lexer.next());
    } while (tokens.get(tokens.size() - 1).kind() != Token.Kind.END);
    return tokens;
  }

  private Token next() {
    String afterLast = place();
    skipSpaceAndComments();
    if (atEnd()) {
      // Whatever is missing belongs after the last token, and not below the last line.
      return token(Token.Kind.END, "", afterLast);
    }
    String place = place();
    int start = position;
    char first = take();
    if (first == '"') {
      return token(Token.Kind.STRING, string(place), place);
    }
    if (!isWordPart(first)) {
      return token(Token.Kind.SIGN, String.valueOf(first), place);
    }
    while (!atEnd() && isWordPart(text.charAt(position)) && !text.startsWith("//", position)) {
      take();
    }
    return token(Token.Kind.WORD, text.substring(start, position), place);
  }

  private String place() {
    return fileName + ":" + line + ":" + (position - lineStart + 1);
  }

  private Token token(Token.Kind kind, String value, String place) {
    return new Token(kind, value, place, fileName + ":" + line);
  }

  private void skipSpaceAndComments() {
    boolean comment = false;
    while (!atEnd()) {
      char c = text.charAt(position);
      comment = c != '\n' && (comment || c == '#' || text.startsWith("//", position));
      if (!comment && !Character.isWhitespace(c) && !Character.isSpaceChar(c)) {
        return;
      }
      take();
    }
  }

  private String string(String place) {
    StringBuilder value = new StringBuilder();
    while (!atEnd()) {
      char c = take();
      if (c == '"') {
        // A NUL ends the string, as it does in C.
        return value.substring(0, value.indexOf("\0") < 0 ? value.length() : value.indexOf("\0"));
      }
      value.append(c == '\\' && !atEnd() ? escape() : c);
    }
    throw Failure.usage(place + ": expected a closing \" for the string that begins here");
  }

  private char escape() {
    char c = take();
    if (c != '0') {
      return ESCAPES.indexOf(c) < 0 ? c : ESCAPED.charAt(ESCAPES.indexOf(c));
    }
    int code = 0;
    for (int digits = 0;
        digits < 3 && !atEnd() && text.charAt(position) >= '0' && text.charAt(position) <= '7';
        digits++) {
      code = 8 * code + take() - '0';
    }
    return (char) (code & 0xff);
  }

  private static boolean isWordPart(char c) {
    return Character.isLetterOrDigit(c) || "_-.*?/~".indexOf(c) >= 0;
  }

  private boolean atEnd() {
    return position == text.length();
  }

  private char take() {
    char c = text.charAt(position++);
    if (c == '\n') {
      line++;
      lineStart = position;
    }
    return c;
  }
}
