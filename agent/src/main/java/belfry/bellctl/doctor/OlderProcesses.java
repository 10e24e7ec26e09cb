package belfry.bellctl.doctor;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.Text;
import belfry.common.options.Command;
import belfry.common.options.Findings;
import belfry.common.options.Version;
import belfry.v1.AgentStatus;
import belfry.v1.DaemonStatus;
import belfry.v1.Finding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds this seat's agent and this user's daemons where an upgrade has left them running. */
final class OlderProcesses {
  private static final Pattern UNIT =
      Pattern.compile("(?m)/(belfry-speaker|xbelld|soundd)\\.service$");

  private static final Pattern JAR = Pattern.compile("/belfry-agent-([\\d.]+)\\.jar");

  private OlderProcesses() {}

  /** {@code displayAgent} is the process that has claimed the display, or 0. */
  static List<Finding> find(
      Optional<DaemonStatus> agent, int displayAgent, List<DaemonStatus> soundds) {
    return Stream.concat(agent.or(() -> byCommandLine(displayAgent)).stream(), soundds.stream())
        .filter(status -> Version.isOlder(status.getVersion(), Command.version()))
        .map(OlderProcesses::finding)
        .toList();
  }

  /**
   * The first release's agent gives no status of its own, but its jars have the version in their
   * names.
   */
  private static Optional<DaemonStatus> byCommandLine(int pid) {
    return JAR.matcher(String.join(" ", ProcessTable.SYSTEM.arguments(pid)))
        .results()
        .findFirst()
        .map(
            jar ->
                DaemonStatus.newBuilder()
                    .setPid(pid)
                    .setVersion(jar.group(1))
                    .setAgent(AgentStatus.getDefaultInstance())
                    .build());
  }

  static String age(String version) {
    return "version " + version + ", older than this bellctl (" + Command.version() + ")";
  }

  private static Finding finding(DaemonStatus status) {
    int pid = status.getPid();
    return Findings.of(
        (status.hasAgent() ? "the agent" : "soundd")
            + " (pid "
            + pid
            + ") is "
            + age(status.getVersion()),
        restart(pid, cgroupsOf(pid), ProcessTable.SYSTEM.arguments(pid)));
  }

  private static String cgroupsOf(int pid) {
    try {
      return Files.readString(Path.of("/proc/" + pid + "/cgroup"));
    } catch (IOException gone) {
      return "";
    }
  }

  /** A command that starts it again as it was started: by its unit, or with the same flags. */
  static String restart(int pid, String cgroups, List<String> commandLine) {
    Matcher unit = UNIT.matcher(cgroups);
    if (unit.find()) {
      return unit.group(1).equals("belfry-speaker")
          ? "sudo systemctl restart belfry-speaker"
          : "systemctl --user restart " + unit.group(1);
    }
    List<String> fromMainClass =
        commandLine.stream()
            .dropWhile(word -> !word.matches("belfry\\.(agent|soundd)\\.\\w+"))
            .toList();
    String flags =
        fromMainClass.stream()
            .skip(1)
            .filter(flag -> !flag.matches("--?(nofork|replace)"))
            .map(flag -> " " + Text.shellWord(flag))
            .collect(Collectors.joining());
    return switch (fromMainClass.stream().findFirst().orElse("")) {
      case "belfry.agent.Xbelld" -> "xbelld -replace" + flags;
      case "belfry.soundd.Soundd" ->
          "kill "
              + pid
              + " && tail -s 0.1 --pid "
              + pid
              + " -f /dev/null && setsid -f soundd"
              + flags;
      default -> "kill " + pid + "    # and start it again as you did";
    };
  }
}
