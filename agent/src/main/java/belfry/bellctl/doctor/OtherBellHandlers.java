package belfry.bellctl.doctor;

import belfry.agent.desktop.wayland.WaylandSession;
import belfry.agent.identify.process.ProcessTable;
import belfry.common.Programs;
import belfry.common.Text;
import belfry.common.options.Findings;
import belfry.v1.Finding;
import java.nio.file.Files;
import java.nio.file.Path;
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

  /** Looks among the processes that have the display open. */
  static List<Finding> among(Set<Integer> clients) {
    return clients.stream()
        .flatMap(pid -> in(pid, ProcessTable.SYSTEM.name(pid)).stream())
        .toList();
  }

  /** The bell handlers in one client of the display, which has that process name. */
  static List<Finding> in(int pid, String name) {
    if (BELL_PROGRAMS.contains(name)) {
      return List.of(twice(name + " (pid " + pid + ")", "kill " + pid));
    }
    if (name.equals("pipewire")) {
      // The main PipeWire process opens a display only for its bell module.
      return List.of(twice("PipeWire's x11-bell module", pipeWireRemedy()));
    }
    if (name.equals("pulseaudio") || name.equals("pipewire-pulse")) {
      return loadedModules().stream()
          .map(index -> twice(name + "'s " + MODULE, "pactl unload-module " + index))
          .toList();
    }
    if (WaylandSession.isRunning()) {
      // There the desktop's own bell must stay on, and NativeBells examines it.
      return List.of();
    }
    return DesktopBell.of(name)
        .filter(DesktopBell::sounds)
        .map(bell -> List.of(twice(name + "'s own bell", bell.commandToSet(false))))
        .orElse(List.of());
  }

  private static Finding twice(String handler, String remedy) {
    return Findings.of("another bell handler, " + handler + ", makes double bells", remedy);
  }

  /**
   * The index of each loaded bell module. We ask pactl, since bellctl has no audio code, and find
   * none if pactl is missing or stalls.
   */
  private static List<String> loadedModules() {
    return Pattern.compile("(?m)^(\\d+)\\t" + MODULE)
        .matcher(Programs.output("pactl", "list", "short", "modules"))
        .results()
        .map(module -> module.group(1))
        .toList();
  }

  /**
   * A command that keeps the module from loading again, and then unloads it. Before 0.3.66 PipeWire
   * has no setting for the first, so the module is commented out in a copy of its configuration.
   * PipeWire 1.4 ignores a request to unload, so it is restarted instead if systemd runs it.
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
