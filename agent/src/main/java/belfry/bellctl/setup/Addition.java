package belfry.bellctl.setup;

import java.util.List;

/** What a program's settings lack. A file's text is its bytes, each as one Latin-1 character. */
public sealed interface Addition permits AddedLines, AddedHooks, AddedFile, Advice {
  /** The new text, and what its {@code kind} of addition needs to take it out again. */
  record Result(String text, String kind, String receipt) {}

  /** As a person would add it. */
  List<String> lines();

  /** The purpose goes into a comment, where the format has any. */
  Result addTo(String text, String purpose) throws LeftAlone;
}
