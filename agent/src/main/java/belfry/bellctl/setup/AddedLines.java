package belfry.bellctl.setup;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Lines at the end of a file, under a comment that marks them as ours. The receipt is the very text
 * that was appended.
 */
public record AddedLines(Syntax syntax, List<String> lines) implements AddedText {
  static final String KIND = "lines";

  private static final Pattern AFTER_NEWLINE = Pattern.compile("(?<=\n)");

  @Override
  public Result addTo(String text, String purpose) {
    String newline = syntax.takesCarriageReturns() && text.contains("\r\n") ? "\r\n" : "\n";
    String marker = "# Added by bellctl setup, to " + purpose + ".";
    String added =
        gapAfter(text, newline) + marker + newline + String.join(newline, lines) + newline;
    return new Result(text + added, KIND, added);
  }

  /** One blank line parts our lines from the user's, whose last line may lack its end. */
  private static String gapAfter(String text, String newline) {
    if (text.isEmpty()) {
      return "";
    }
    return text.endsWith("\n") ? newline : newline + newline;
  }

  /**
   * If the file no longer ends with our text, we remove it line by line. The user may have changed
   * some of our lines, or put their own among them.
   */
  static String removeFrom(String text, String receipt) {
    if (text.endsWith(receipt)) {
      return text.substring(0, text.length() - receipt.length());
    }
    List<String> file = new ArrayList<>(List.of(AFTER_NEWLINE.split(text, -1)));
    List<String> ours = receipt.strip().lines().toList();
    int marker = file.stream().map(String::strip).toList().lastIndexOf(ours.get(0));
    // We go backwards, so that our keys have left a section before we ask whether it is empty.
    for (int i = ours.size() - 1; i > 0; i--) {
      String line = ours.get(i);
      // If the marker is gone, a line that does not name Belfry could be the user's own.
      if (marker >= 0 || AddedText.namesBelfry(line)) {
        IntStream.range(marker + 1, file.size())
            .filter(at -> file.get(at).strip().equals(line) && !headsSettings(file, at))
            .findFirst()
            .ifPresent(file::remove);
      }
    }
    if (marker >= 0) {
      file.remove(marker);
      boolean weAddedAGap = !receipt.startsWith("#");
      if (weAddedAGap && marker > 0 && file.get(marker - 1).isBlank()) {
        file.remove(marker - 1);
      }
    }
    return String.join("", file);
  }

  /** Whether that line is a section's header with settings under it, which still need it. */
  private static boolean headsSettings(List<String> file, int at) {
    return isHeader(file.get(at))
        && file.stream()
            .skip(at + 1L)
            .takeWhile(line -> !isHeader(line))
            .anyMatch(line -> !line.isBlank() && !line.strip().startsWith("#"));
  }

  private static boolean isHeader(String line) {
    return line.strip().matches("\\[[\\w/.-]+]");
  }
}
