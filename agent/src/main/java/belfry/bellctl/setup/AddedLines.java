package belfry.bellctl.setup;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Lines at the end of a file, under a comment that marks them as ours. The receipt is the very text
 * that was appended.
 */
public record AddedLines(Syntax syntax, List<String> lines) implements Addition {
  static final String KIND = "lines";

  private static final Pattern AFTER_NEWLINE = Pattern.compile("(?<=\n)");

  @Override
  public Result addTo(String text, String purpose) {
    String newline = syntax.takesCarriageReturns() && text.contains("\r\n") ? "\r\n" : "\n";
    String gap = newline.repeat(text.isEmpty() ? 0 : text.endsWith("\n") ? 1 : 2);
    String added =
        gap
            + "# Added by bellctl setup, to "
            + purpose
            + "."
            + newline
            + String.join(newline, lines)
            + newline;
    return new Result(text + added, KIND, added);
  }

  /** Line by line, since the user may have changed some of ours, or put theirs among them. */
  static String removeFrom(String text, String receipt) {
    if (text.endsWith(receipt)) {
      return text.substring(0, text.length() - receipt.length());
    }
    List<String> file = new ArrayList<>(List.of(AFTER_NEWLINE.split(text, -1)));
    List<String> ours = receipt.strip().lines().toList();
    int marker = file.stream().map(String::strip).toList().lastIndexOf(ours.get(0));
    // Backwards, so that a section is empty by the time that its header is looked at.
    for (int i = ours.size() - 1; i > 0; i--) {
      String line = ours.get(i);
      // With the marker gone, a line that does not name us may as well be the user's own.
      if (marker >= 0 || line.contains("belfry-ring") || line.contains("xbelld")) {
        IntStream.range(marker + 1, file.size())
            .filter(at -> file.get(at).strip().equals(line) && !headsSettings(file, at))
            .findFirst()
            .ifPresent(file::remove);
      }
    }
    if (marker >= 0) {
      file.remove(marker);
      if (marker > 0 && !receipt.startsWith("#") && file.get(marker - 1).isBlank()) {
        file.remove(marker - 1);
      }
    }
    return String.join("", file);
  }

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
