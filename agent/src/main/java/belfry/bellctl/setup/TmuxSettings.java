package belfry.bellctl.setup;

import belfry.agent.identify.tmux.TmuxHook;
import belfry.agent.identify.tmux.TmuxServer;
import java.nio.file.Path;
import java.util.List;

/** tmux's row of the table: the line of {@link TmuxHook}, in the user's tmux.conf. */
public final class TmuxSettings {
  public static final String NAME = "tmux";

  private TmuxSettings() {}

  static Integration row() {
    return Integration.of(NAME, () -> Integration.isInstalled("tmux"), TmuxSettings::needs, "");
  }

  private static List<Need> needs(Desk desk) {
    Path file = TmuxServer.usualConfigFile();
    String line = TmuxHook.line(desk.ring());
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
}
