package belfry.agent.identify.tmux;

import java.io.IOException;
import java.util.function.Predicate;

/**
 * The hook that makes tmux run belfry-ring at each bell, so that a detached session is heard too. A
 * server reads its file only when it starts, so the servers that already run must be told directly.
 *
 * <p>{@code ring} is always the name or path of belfry-ring, and must need no quoting.
 */
public final class TmuxHook {
  /** A hook is an array of commands. A high index leaves the user's own commands in place. */
  private static final String NAME = "alert-bell[70]";

  private TmuxHook() {}

  /** The line for tmux.conf. */
  public static String line(String ring) {
    return "set-hook -g '" + NAME + "' '" + command(ring) + "'";
  }

  public static void setOnRunningServers(String ring) {
    tellRunningServers(
        hooks -> !hooks.contains("belfry-ring"), "set-hook", "-g", NAME, command(ring));
  }

  public static void unsetOnRunningServers() {
    tellRunningServers(hooks -> hooks.lines().anyMatch(TmuxHook::isOurs), "set-hook", "-gu", NAME);
  }

  private static boolean isOurs(String hook) {
    return hook.startsWith(NAME) && hook.contains("belfry-ring");
  }

  private static String command(String ring) {
    return "run-shell -b \"BELFRY_TMUX_WINDOW=#{window_id} "
        + ring
        + " --class tmux 2>/dev/null || true\"";
  }

  private static void tellRunningServers(Predicate<String> hooksNeedIt, String... words) {
    for (TmuxServer server : TmuxServer.running()) {
      try {
        if (hooksNeedIt.test(server.ask("show-options", "-gq", "alert-bell"))) {
          server.ask(words);
        }
      } catch (IOException hung) {
        // This server does not answer. The change takes effect when it next starts.
      }
    }
  }
}
