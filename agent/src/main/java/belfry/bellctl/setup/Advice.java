package belfry.bellctl.setup;

import java.util.List;

/**
 * A change that only the user can make.
 *
 * @param reason why setup does not make it, worded to follow "left alone, since"
 * @param lines what the user should write, if anything
 * @param isAboutTheFile false if the reason is said alone, with no heading that names the file
 */
public record Advice(String reason, List<String> lines, boolean isAboutTheFile)
    implements Addition {
  public Advice(String reason, List<String> lines) {
    this(reason, lines, true);
  }

  /** The reason must be a sentence that can stand alone. */
  static Advice limit(String reason) {
    return new Advice(reason, List.of(), false);
  }

  @Override
  public Change prepare(Need need) throws LeftAlone {
    throw new LeftAlone(reason);
  }
}
