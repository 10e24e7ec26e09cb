package belfry.bellctl.setup;

/** Text to put into a settings file. Each text here is a file's bytes, as in {@link UserFile}. */
sealed interface AddedText extends Addition permits AddedLines, AddedHooks, AddedFile {
  /** The file's new text, and the {@code kind} and details for its {@link Receipt}. */
  record Result(String text, String kind, String receipt) {}

  /** The purpose goes into a comment, if the format has comments. */
  Result addTo(String text, String purpose) throws LeftAlone;

  @Override
  default Change prepare(Need need) throws LeftAlone {
    return TextChange.prepare(this, need);
  }

  static boolean namesBelfry(String text) {
    return text.contains("belfry-ring") || text.contains("xbelld");
  }
}
