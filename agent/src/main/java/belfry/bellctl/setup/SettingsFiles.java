package belfry.bellctl.setup;

import belfry.common.Failure;
import belfry.common.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Other programs' settings files, as setup and the doctor read them. */
public final class SettingsFiles {
  private SettingsFiles() {}

  /** Empty if it is missing, closed to us or too large. */
  static String contents(Path file) {
    try {
      return Files.isRegularFile(file) ? Text.read(file) : "";
    } catch (Failure unreadable) {
      return "";
    }
  }

  /** Its lines, without the blank ones and the comments. */
  public static List<String> linesInUse(Path file) {
    return contents(file)
        .lines()
        .map(String::strip)
        .filter(line -> !line.isEmpty() && !line.startsWith("#"))
        .toList();
  }

  /** A shell command that adds the lines to the end of the file. */
  public static String appendCommand(Path file, String... lines) {
    return "mkdir -p "
        + Text.shellWord(String.valueOf(file.getParent()))
        + " && printf '%s\\n' '' "
        + Stream.of(lines).map(Text::shellWord).collect(Collectors.joining(" "))
        + " >> "
        + Text.shellWord(file.toString());
  }

  /** Whether a line that is in use matches the pattern, in any letter case. */
  public static boolean has(Path file, String pattern) {
    return linesInUse(file).stream().anyMatch(Pattern.compile("(?i)" + pattern).asPredicate());
  }

  /** The lines in use under each {@code [name]}. */
  static List<String> section(Path file, String name) {
    List<String> lines = new ArrayList<>();
    boolean inside = false;
    for (String line : linesInUse(file)) {
      if (line.startsWith("[")) {
        inside = line.startsWith("[" + name + "]");
      } else if (inside) {
        lines.add(line);
      }
    }
    return lines;
  }

  /**
   * The first of the places that a program prefers, or else the last resort, which need not exist.
   */
  static Path firstExisting(Path lastResort, Path... preferred) {
    return Stream.of(preferred).filter(Files::exists).findFirst().orElse(lastResort);
  }
}
