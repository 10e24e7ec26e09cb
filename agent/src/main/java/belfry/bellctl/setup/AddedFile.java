package belfry.bellctl.setup;

import java.util.List;

/**
 * A whole file of ours. If the user edits it, an undo no longer removes it.
 *
 * @param earlier what an earlier setup wrote there, which may be replaced; or empty
 */
record AddedFile(String contents, String earlier) implements AddedText {
  static final String KIND = "file";

  private static final int LINES_WORTH_READING = 6;

  AddedFile(String contents) {
    this(contents, "");
  }

  @Override
  public List<String> lines() {
    return contents.lines().toList();
  }

  @Override
  public List<String> summary() {
    return lines().size() <= LINES_WORTH_READING
        ? lines()
        : List.of("a file of Belfry's own, of " + lines().size() + " lines, which --dry-run shows");
  }

  @Override
  public Result addTo(String text, String purpose) throws LeftAlone {
    if (!text.isEmpty() && !text.equals(earlier)) {
      throw new LeftAlone("it holds something else");
    }
    return new Result(contents, KIND, contents);
  }

  static String removeFrom(String text, String receipt) throws LeftAlone {
    if (text.equals(receipt)) {
      return "";
    }
    if (AddedText.namesBelfry(text)) {
      throw new LeftAlone("you have edited it, so Belfry's lines in it are yours to remove");
    }
    return text;
  }
}
