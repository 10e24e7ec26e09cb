package belfry.common.bell;

import belfry.common.Failure;

/** What a bell says about its command. */
public enum Kind {
  /** A plain bell. */
  NONE(""),
  DONE("done"),
  FAILED("failed"),
  ATTENTION("attention");

  private final String word;

  Kind(String word) {
    this.word = word;
  }

  /** As users and the protocol spell it. */
  public String word() {
    return word;
  }

  /** An unknown word is taken for a plain bell, so that the bell still rings. */
  public static Kind of(String word) {
    if (!word.isEmpty()) {
      for (Kind kind : values()) {
        if (kind.word.equalsIgnoreCase(word)) {
          return kind;
        }
      }
    }
    return NONE;
  }

  /** As {@link #of}, but for a word that the user typed, so an unknown one is an error. */
  public static Kind parse(String word) {
    Kind kind = of(word);
    if (kind == NONE && !word.isEmpty()) {
      throw Failure.usage("expected done, failed or attention");
    }
    return kind;
  }
}
