package belfry.agent.setup;

import belfry.common.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Other programs' settings files, which the doctor reads and its remedies add to. */
public final class SettingsFiles {
  private SettingsFiles() {}

  /** Empty if it is missing or closed to us. */
  public static String contents(Path file) {
    return Files.isRegularFile(file) && Files.isReadable(file) ? Text.read(file) : "";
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
}
