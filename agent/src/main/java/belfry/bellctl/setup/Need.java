package belfry.bellctl.setup;

import java.nio.file.Path;
import java.util.List;

/**
 * One thing that one file lacks.
 *
 * @param purpose completes "to": what the program would then do
 */
public record Need(String purpose, Path file, Addition addition) {
  static final String TO_RING = "ring through Belfry";

  /** Nothing if a line in use matches the pattern. */
  static List<Need> unless(String pattern, String purpose, Path file, Addition addition) {
    return SettingsFiles.has(file, pattern)
        ? List.of()
        : List.of(new Need(purpose, file, addition));
  }
}
