package belfry.bellctl.doctor;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.Text;
import belfry.common.options.Command;
import belfry.common.options.Findings;
import belfry.v1.DaemonStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Notices an agent or a daemon whose version is not bellctl's. An upgrade replaces the files but
 * leaves the processes running, so the cure is to start each one again.
 */
public final class OtherVersions {
  static final String UPGRADE_TOGETHER = "a room's speaker and agents must be upgraded together";

  private static final Pattern UNIT =
      Pattern.compile("(?m)/(belfry-speaker|xbelld|soundd)\\.service$");

  /** A process of version 1 has its main class in a package named {@code cli}. */
  private static final Pattern MAIN_CLASS =
      Pattern.compile("belfry\\.(agent(\\.cli)?\\.Xbelld|soundd(\\.cli)?\\.Soundd)");

  private OtherVersions() {}

  /** The version of a peer that is not connected is empty, which says nothing. */
  public static boolean isOther(String version) {
    return !version.isEmpty() && !version.equals(Command.version());
  }

  static String describe(String version) {
    return "version " + version + ", but this bellctl is " + Command.version();
  }

  /** Judges one of the user's own processes on this machine. */
  public static void examine(DaemonStatus process, Diagnosis diagnosis) {
    if (isOther(process.getVersion())) {
      int pid = process.getPid();
      String name = process.hasAgent() ? "the agent" : "soundd";
      diagnosis.fail(
          "version",
          Findings.of(
              name + " (pid " + pid + ") is " + describe(process.getVersion()), restart(pid)));
    }
  }

  private static String cgroupsOf(int pid) {
    try {
      return Files.readString(Path.of("/proc/" + pid + "/cgroup"));
    } catch (IOException gone) {
      return "";
    }
  }

  /** A command that starts the process again as it was started: by its unit, or with its flags. */
  public static String restart(int pid) {
    return restart(pid, cgroupsOf(pid), ProcessTable.SYSTEM.arguments(pid));
  }

  static String restart(int pid, String cgroups, List<String> commandLine) {
    Matcher unit = UNIT.matcher(cgroups);
    if (unit.find()) {
      return unit.group(1).equals("belfry-speaker")
          ? "sudo systemctl restart belfry-speaker"
          : "systemctl --user restart " + unit.group(1);
    }
    List<String> fromMainClass =
        commandLine.stream().dropWhile(MAIN_CLASS.asMatchPredicate().negate()).toList();
    if (fromMainClass.isEmpty()) {
      return "kill " + pid + "    # and start it again as you did";
    }
    String flags =
        fromMainClass.stream()
            .skip(1)
            .filter(flag -> !flag.matches("--?(nofork|replace)"))
            .map(flag -> " " + Text.shellWord(flag))
            .collect(Collectors.joining());
    if (fromMainClass.get(0).endsWith(".Xbelld")) {
      return "xbelld -replace" + flags;
    }
    String awaitEnd = "tail -s 0.1 --pid " + pid + " -f /dev/null";
    return "kill " + pid + " && " + awaitEnd + " && setsid -f soundd" + flags;
  }
}
