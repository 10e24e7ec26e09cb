package belfry.rig;

import java.nio.file.Files;
import java.util.List;

/** A tmux server of the rig's own, which has read the rig's ~/.tmux.conf. */
public final class TmuxServer {
  public final Child process;

  private final Rig rig;

  public TmuxServer(Rig rig) {
    this.rig = rig;
    process = rig.start("SHELL=/bin/sh", "tmux", "-S", "tmux.sock", "-D");
    Await.until("tmux", () -> Files.exists(rig.home.resolve("tmux.sock")));
  }

  public String run(String... words) {
    return rig.start(List.of("tmux", "-S", "tmux.sock"), words).succeed().strip();
  }

  /** Starts a terminal, whose command must end with the flag that takes a program. */
  public Child attach(String session, String... terminal) {
    long before = run("list-clients").lines().count();
    Child child = rig.start(List.of(terminal), "tmux", "-S", "tmux.sock", "attach", "-t", session);
    Await.until("the client", () -> run("list-clients").lines().count() > before);
    return child;
  }

  /** The pane that the first client shows, as in {@code work:1.0}. */
  public String shownPane() {
    return run("list-clients", "-F", "#{session_name}:#{window_index}.#{pane_index}")
        .lines()
        .findFirst()
        .orElse("");
  }
}
