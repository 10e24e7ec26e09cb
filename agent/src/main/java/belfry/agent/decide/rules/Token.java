package belfry.agent.decide.rules;

import belfry.common.Failure;
import java.util.Locale;
import java.util.function.Function;

/** A word, a string or a sign, where it began, and the file and line on which it ended. */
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

  /** Empty unless it is a word. Keywords ignore case. */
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

  /** The file and line, without the column. */
  String line() {
    return place.substring(0, place.lastIndexOf(':'));
  }

  /** A fault in the text is placed here. */
  <T> T parse(String expected, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (Failure bad) {
      throw unexpected(expected);
    }
  }
}
