package belfry.bellctl.setup;

import java.nio.file.Path;

/**
 * One thing that one file lacks.
 *
 * @param purpose what the program would do once it is added, worded to follow "to"
 */
public record Need(String purpose, Path file, Addition addition) {
  static final String TO_RING = "ring through Belfry";
}
