package belfry.bellctl.setup;

import java.util.List;

/** Text to put into a settings file. Each text here is a file's bytes, as in {@link UserFile}. */
public sealed interface Addition permits AddedLines, AddedHooks, AddedFile, Advice {
  /** The file's new text, and the {@code kind} and details for its {@link Receipt}. */
  record Result(String text, String kind, String receipt) {}

  /** The addition as it is shown to the user, who may have to add it by hand. */
  List<String> lines();

  /** The purpose goes into a comment, if the format has comments. */
  Result addTo(String text, String purpose) throws LeftAlone;

  static boolean namesBelfry(String text) {
    return text.contains("belfry-ring") || text.contains("xbelld");
  }
}
