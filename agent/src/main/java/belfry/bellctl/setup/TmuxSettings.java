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

  /** A server reads its file only when it starts, so those that run are given the new lines. */
  static void giveToRunningServers(List<String> lines, Desk desk) {
    if (isHook(String.join("\n", lines))) {
      TmuxHook.setOnRunningServers(desk.ring());
    } else {
      lines.forEach(TmuxExtras::giveToRunningServers);
    }
  }

  static void takeFromRunningServers(String lines) {
    if (isHook(lines)) {
      TmuxHook.unsetOnRunningServers();
    } else {
      TmuxExtras.takeFromRunningServers(lines);
    }
  }

  /** "Oh my tmux" pipes its own files to a shell, which would run whatever we appended. */
  static boolean isAlsoAScript(Path file) {
    return SettingsFiles.contents(file).contains("cut -c3-");
  }

  /** Where "Oh my tmux" keeps the user's own settings. */
  static Path localFile(Path file) {
    return file.resolveSibling(file.getFileName() + ".local");
  }

  private static boolean isHook(String lines) {
    return lines.contains("set-hook ");
  }

  private static List<Need> needs(Desk desk) {
    Path file = TmuxServer.usualConfigFile();
    String line = TmuxHook.line("belfry-ring");
    if (isAlsoAScript(file)) {
      Path local = localFile(file);
      String reason = "it is also a shell script; put this among your own settings in it";
      return Setting.advice(local, Need.TO_RING, reason, line)
          .unless(local, "belfry-ring")
          .needs(desk);
    }
    return append(file, Syntax.TMUX, line).needs(desk);
  }
}
