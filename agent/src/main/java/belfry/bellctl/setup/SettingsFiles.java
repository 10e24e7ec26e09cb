package belfry.bellctl.setup;

import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.paths.UserPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Other programs' settings files, as setup and the doctor read them. */
public final class SettingsFiles {
  private SettingsFiles() {}

  /** Empty if the file is missing, unreadable or too large. */
  static String contents(Path file) {
    try {
      return Files.isRegularFile(file) ? Text.read(file) : "";
    } catch (Failure unreadable) {
      return "";
    }
  }

  /** The file's lines, stripped, without the blank ones and the comments. */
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

  /** The lines in use in every section that is headed {@code [name]}. */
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

  /** Give the places in the order that the program prefers them. */
  static Optional<Path> firstExisting(Path... places) {
    return Stream.of(places).filter(Files::exists).findFirst();
  }

  /** Where the machine keeps the settings that a user's own override. */
  static Stream<Path> systemDirectories() {
    return Stream.of(UserPaths.environment("XDG_CONFIG_DIRS", "/etc/xdg").split(":", -1))
        .map(Path::of);
  }

  /**
   * Some programs ignore the system's settings file once the user has one. So if we are about to
   * make the user's file, the system's settings must go into it ahead of our lines.
   *
   * @param name the file, relative to a configuration directory
   */
  static List<String> afterSystemDefaults(String name, List<String> lines) {
    if (Files.exists(UserPaths.allConfig().resolve(name))) {
      return lines;
    }
    List<String> defaults =
        Stream.concat(systemDirectories(), Stream.of(Path.of("/usr/share")))
            .map(directory -> directory.resolve(name))
            .filter(Files::exists)
            .findFirst()
            .map(SettingsFiles::linesInUse)
            .orElse(List.of());
    boolean onlyHeaders = defaults.stream().allMatch(line -> line.startsWith("["));
    return onlyHeaders ? lines : Stream.concat(defaults.stream(), lines.stream()).toList();
  }
}
