package belfry.bellctl.setup;

import belfry.agent.identify.tmux.TmuxServer;
import belfry.common.paths.UserPaths;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;

/**
 * tmux's hook, by which a detached session is heard. Its number keeps it beside the user's own
 * hooks.
 */
public final class Tmux {
  public static final String NAME = "tmux";

  private static final String HOOK = "alert-bell[70]";

  private Tmux() {}

  static Integration integration() {
    return Integration.of(NAME, () -> Integration.isInstalled("tmux"), Tmux::needs, "");
  }

  /** The file to add to, which may have yet to be made. */
  public static Path usualFile() {
    return SettingsFiles.firstExisting(
        UserPaths.home().resolve(".tmux.conf"), UserPaths.allConfig().resolve("tmux/tmux.conf"));
  }

  /** A server reads its file only when it starts. */
  public static void hookRunningServers(Desk desk) {
    tellRunningServers(
        hook -> !hook.contains("belfry-ring"), "set-hook", "-g", HOOK, command(desk));
  }

  public static void unhookRunningServers() {
    tellRunningServers(
        hook ->
            hook.lines().anyMatch(line -> line.startsWith(HOOK) && line.contains("belfry-ring")),
        "set-hook",
        "-gu",
        HOOK);
  }

  private static void tellRunningServers(Predicate<String> hooksNeedIt, String... words) {
    for (TmuxServer server : TmuxServer.running()) {
      try {
        if (hooksNeedIt.test(server.ask("show-options", "-gq", "alert-bell"))) {
          server.ask(words);
        }
      } catch (IOException hung) {
        // It will read the file at its next start.
      }
    }
  }

  private static List<Need> needs(Desk desk) {
    Path file = usualFile();
    String line = "set-hook -g '" + HOOK + "' '" + command(desk) + "'";
    // Oh my tmux pipes its own files to a shell, which would run whatever is appended.
    Path local = file.resolveSibling(file.getFileName() + ".local");
    return SettingsFiles.contents(file).contains("cut -c3-")
        ? Need.unless(
            "belfry-ring",
            Need.TO_RING,
            local,
            new Advice("it is also a shell script; put this among your own settings in it", line))
        : Need.unless("belfry-ring", Need.TO_RING, file, new AddedLines(Syntax.TMUX, line));
  }

  private static String command(Desk desk) {
    return "run-shell -b \"BELFRY_TMUX_WINDOW=#{window_id} "
        + desk.ring()
        + " --class tmux 2>/dev/null || true\"";
  }
}
