package belfry.agent.rules;

import belfry.common.Failure;
import java.util.Locale;

/** A word, a string or a sign, and where it began. */
record Token(Kind kind, String text, String place) {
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
}
