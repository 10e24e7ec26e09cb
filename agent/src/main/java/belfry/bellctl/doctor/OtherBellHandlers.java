package belfry.bellctl.doctor;

import belfry.agent.desktop.wayland.WaylandSession;
import belfry.agent.identify.process.ProcessTable;
import belfry.agent.source.x11.XServer;
import belfry.common.Programs;
import belfry.common.Text;
import belfry.common.options.Findings;
import belfry.v1.Finding;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds other programs that play X's bell, and would make each one sound twice. */
final class OtherBellHandlers {
  private static final Set<String> BELL_PROGRAMS =
      Set.of("xkbevd", "nxbelld", "xbelld", "xkb-bell");
  private static final String MODULE = "module-x11-bell";

  private static final Path PIPEWIRE_CONFIGURATION = Path.of("/usr/share/pipewire/pipewire.conf");

  private OtherBellHandlers() {}

  static List<Finding> on(XServer display) {
    List<Finding> findings = new ArrayList<>();
    for (int pid : display.clientProcesses()) {
      String name = ProcessTable.SYSTEM.name(pid);
      if (BELL_PROGRAMS.contains(name)) {
        findings.add(twice(name + " (pid " + pid + ")", "kill " + pid));
      } else if (name.equals("pipewire")) {
        // Its bell module is all that the main PipeWire process opens a display for.
        findings.add(twice("PipeWire's x11-bell module", pipeWireRemedy()));
      } else if (name.equals("pulseaudio") || name.equals("pipewire-pulse")) {
        loadedModules()
            .forEach(
                index ->
                    findings.add(twice(name + "'s " + MODULE, "pactl unload-module " + index)));
      } else if (!WaylandSession.isRunning()) {
        DesktopBell.of(name)
            .filter(bell -> bell.is(true))
            .ifPresent(bell -> findings.add(twice(name + "'s own bell", bell.commandToSet(false))));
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

  /**
   * Keeps the module from loading again, for which there is no switch before 0.3.66, and unloads
   * it. PipeWire 1.4 ignores a request to unload, so it is restarted wherever systemd runs it.
   */
  private static String pipeWireRemedy() {
    boolean hasSwitch =
        !Files.isReadable(PIPEWIRE_CONFIGURATION)
            || Text.read(PIPEWIRE_CONFIGURATION).contains("module.x11.bell");
    String keepOff =
        hasSwitch
            ? "mkdir -p ~/.config/pipewire/pipewire.conf.d && echo 'context.properties = { module.x11.bell = false }' > ~/.config/pipewire/pipewire.conf.d/no-bell.conf"
            : "mkdir -p ~/.config/pipewire && { cp -n "
                + PIPEWIRE_CONFIGURATION
                + " ~/.config/pipewire; sed -i '/^ *{ name = libpipewire-module-x11-bell/,/^    }/s/^/#/' ~/.config/pipewire/pipewire.conf; }";
    return keepOff
        + " && if systemctl --user -q is-active pipewire 2>/dev/null; then systemctl --user restart pipewire; else"
        + " pw-cli ls Module | awk '$1 == \"id\" { id = $2 + 0 } /libpipewire-module-x11-bell/ { print id }' | xargs -rn1 pw-cli destroy; fi";
  }
}
