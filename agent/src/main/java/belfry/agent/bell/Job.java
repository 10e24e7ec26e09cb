package belfry.agent.bell;

import belfry.common.bell.Kind;
import java.util.Optional;

/**
 * The command that a bell is about. Anything unknown is empty.
 *
 * @param command its name, and never its arguments
 * @param dir its working directory
 * @param place such as {@code tmux work:2} or {@code ssh tower}
 */
public record Job(String command, Kind kind, String dir, String place, Optional<TmuxWindow> tmux) {
  public static final Job NONE = new Job("", Kind.NONE, "");

  public Job(String command, Kind kind, String dir) {
    this(command, kind, dir, "", Optional.empty());
  }

  /** In a tmux window that its terminal is not showing. */
  public boolean isHidden() {
    return tmux.isPresent() && tmux.get().hidden();
  }
}
