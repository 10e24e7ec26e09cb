package belfry.bellctl.setup;

import java.nio.file.Path;
import java.util.Optional;

/**
 * One thing that one file lacks.
 *
 * @param purpose what the program would do once it is added, worded to follow "to"
 */
public record Need(String purpose, Path file, Addition addition) {
  static final String TO_RING = "ring through Belfry";

  /** Why setup cannot add it, if it cannot. The reason is worded to follow "since". */
  public Optional<String> obstacle() {
    try {
      var unused = addition.prepare(this);
      return Optional.empty();
    } catch (LeftAlone e) {
      return Optional.of(e.reason());
    }
  }
}
