package belfry.agent.decide.rules;

import belfry.common.Failure;
import java.util.Locale;
import java.util.function.Function;

/**
 * A word, a string or a sign.
 *
 * @param place the file, line and column at which it begins
 * @param lastLine the file and line on which it ends
 */
record Token(Kind kind, String text, String place, String lastLine) {
  enum Kind {
    WORD,
    STRING,
    SIGN,
    END
  }

  boolean isSign(String sign) {
    return kind == Kind.SIGN && text.equals(sign);
  }

  /** Returns a word in lower case, since keywords ignore case. It is empty for any other token. */
  String keyword() {
    return kind == Kind.WORD ? text.toLowerCase(Locale.ROOT) : "";
  }

  Failure unexpected(String expected) {
    return Failure.usage(
        place
            + ": expected "
            + expected
            + ", found "
            + (kind == Kind.END ? "the end of the file" : "\"" + text + "\""));
  }

  /** Returns the file and line, without the column. */
  String line() {
    return place.substring(0, place.lastIndexOf(':'));
  }

  /** Parses the text, and reports any fault at this token's place. */
  <T> T parse(String expected, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (Failure bad) {
      throw unexpected(expected);
    }
  }
}
