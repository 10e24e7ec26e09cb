package belfry.bellctl.setup;

import java.util.List;

/**
 * A change that only the user can make.
 *
 * @param reason why setup does not make it, worded to follow "left alone, since"
 * @param lines what the user should write, if anything
 */
public record Advice(String reason, List<String> lines) implements Addition {
  @Override
  public Change prepare(Need need) throws LeftAlone {
    throw new LeftAlone(reason);
  }
}
