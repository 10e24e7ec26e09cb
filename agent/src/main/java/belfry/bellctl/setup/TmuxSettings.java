package belfry.bellctl.setup;

import static belfry.bellctl.setup.LinesSetting.append;

import belfry.agent.identify.tmux.TmuxHook;
import belfry.agent.identify.tmux.TmuxServer;
import java.nio.file.Path;
import java.util.List;

/** tmux's row of the table: the line of {@link TmuxHook}, in the user's tmux.conf. */
final class TmuxSettings {
  static final String NAME = "tmux";

  private TmuxSettings() {}

  static Integration row() {
    return Integration.of(NAME, () -> Integration.isInstalled(NAME), TmuxSettings::needs, "");
  }

  private static List<Need> needs(Desk desk) {
    Path file = TmuxServer.usualConfigFile();
    String line = TmuxHook.line("belfry-ring");
    // "Oh my tmux" pipes its own files to a shell, which would run whatever we appended.
    if (SettingsFiles.contents(file).contains("cut -c3-")) {
      Path local = file.resolveSibling(file.getFileName() + ".local");
      String reason = "it is also a shell script; put this among your own settings in it";
      return Setting.advice(local, Need.TO_RING, reason, line)
          .unless(local, "belfry-ring")
          .needs(desk);
    }
    return append(file, Syntax.TMUX, line).needs(desk);
  }
}
