package belfry.bellctl.setup;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.paths.UserPaths;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What foot needs in its [bell] section, which depends on its version and on the compositor. */
final class FootSettings {
  private static final String FILE = "foot/foot.ini";
  private static final String COMMAND = "belfry-ring --class foot";

  private FootSettings() {}

  static List<Need> needs(Desk desk) {
    Path file = UserPaths.allConfig().resolve(FILE);
    boolean hooked = SettingsFiles.has(file, "belfry-ring");
    if (!hooked && hasBellCommand(file)) {
      return Setting.advice(file, Need.TO_RING, TerminalSettings.HAS_OWN_COMMAND, COMMAND)
          .needs(desk);
    }
    List<String> lines = new ArrayList<>();
    String purpose = Need.TO_RING;
    if (OwnProcesses.has("sway")) {
      // A foot server draws many windows from one process, so only urgency tells them apart.
      if (isServerRunning() && !SettingsFiles.has(file, "urgent *= *(yes|true|on|1)\\b")) {
        lines.add("urgent=yes");
        purpose = "show which of its windows rang";
      }
    } else if (Versions.isAtLeast("foot", "1.21")
        && !SettingsFiles.has(file, "system *= *(no|false|off|0)\\b")) {
      lines.add("system=no");
      purpose = "keep the compositor from ringing as well";
    }
    if (!hooked) {
      lines.addAll(0, List.of("command=" + desk.nameCommands(COMMAND), "command-focused=yes"));
      purpose = Need.TO_RING;
    }
    if (lines.isEmpty()) {
      return List.of();
    }
    lines.add(0, "[bell]");
    return List.of(
        new Need(
            purpose,
            file,
            new AddedLines(Syntax.FOOT, SettingsFiles.afterSystemDefaults(FILE, lines))));
  }

  private static boolean hasBellCommand(Path file) {
    return SettingsFiles.section(file, "bell").stream()
        .anyMatch(line -> line.matches("command *= *\\S.*"));
  }

  private static boolean isServerRunning() {
    return OwnProcesses.named("foot")
        .flatMap(pid -> ProcessTable.SYSTEM.arguments(pid).stream())
        .anyMatch(word -> word.matches("(-s|--server).*"));
  }
}
