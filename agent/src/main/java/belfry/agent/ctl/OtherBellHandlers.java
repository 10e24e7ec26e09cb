package belfry.agent.ctl;

import belfry.agent.source.x11.XServer;
import belfry.agent.terminal.Processes;
import belfry.common.Findings;
import belfry.common.Programs;
import belfry.v1.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds other programs that play X's bell, and would make each one sound twice. */
final class OtherBellHandlers {
  private static final Set<String> BELL_PROGRAMS =
      Set.of("xkbevd", "nxbelld", "xbelld", "xkb-bell");
  private static final String MODULE = "module-x11-bell";

  private OtherBellHandlers() {}

  static List<Finding> on(XServer display) {
    List<Finding> findings = new ArrayList<>();
    for (int pid : display.clientProcesses()) {
      String name = Processes.name(pid);
      if (BELL_PROGRAMS.contains(name)) {
        findings.add(twice(name + " (pid " + pid + ")", "kill " + pid));
      } else if (name.equals("pipewire")) {
        // Its bell module is all that the main PipeWire process opens a display for.
        String directory = "~/.config/pipewire/pipewire.conf.d";
        findings.add(
            twice(
                "PipeWire's x11-bell module",
                "mkdir -p "
                    + directory
                    + " && echo 'context.properties = { module.x11.bell = false }' > "
                    + directory
                    + "/no-bell.conf && systemctl --user restart pipewire"));
      } else if (name.equals("pulseaudio") || name.equals("pipewire-pulse")) {
        loadedModules()
            .forEach(
                index ->
                    findings.add(twice(name + "'s " + MODULE, "pactl unload-module " + index)));
      }
    }
    return findings;
  }

  private static Finding twice(String handler, String remedy) {
    return Findings.of("another bell handler, " + handler + ", makes double bells", remedy);
  }

  /** By pactl, since the agent has no audio code. None if that is missing or stalls. */
  private static List<String> loadedModules() {
    return Pattern.compile("(?m)^(\\d+)\\t" + MODULE)
        .matcher(Programs.output("pactl", "list", "short", "modules"))
        .results()
        .map(module -> module.group(1))
        .toList();
  }
}
