package belfry.bellctl.doctor;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** How a running agent or daemon was started, so that it can be started again in the same way. */
public record Launch(int pid, String cgroups, List<String> commandLine) {
  private static final Pattern UNIT =
      Pattern.compile("(?m)/(belfry-speaker|xbelld|soundd)\\.service$");

  /** A process of version 1 has its main class in a package named {@code cli}. */
  private static final Pattern MAIN_CLASS =
      Pattern.compile("belfry\\.(agent(\\.cli)?\\.Xbelld|soundd(\\.cli)?\\.Soundd)");

  public static Launch of(int pid) {
    return new Launch(pid, cgroupsOf(pid), ProcessTable.SYSTEM.arguments(pid));
  }

  /** The name of the systemd unit that runs it, if that is one of ours. */
  public Optional<String> unit() {
    return UNIT.matcher(cgroups).results().map(match -> match.group(1)).findFirst();
  }

  /** Whether its command line shows it to be xbelld. */
  public boolean isXbelld() {
    return fromMainClass().stream().limit(1).anyMatch(name -> name.endsWith(".Xbelld"));
  }

  /** Its flags, but for those that say only how it was to start. */
  public List<String> flags() {
    return fromMainClass().stream()
        .skip(1)
        .filter(flag -> !flag.matches("--?(nofork|replace)"))
        .toList();
  }

  /** A line of shell for the user, which starts it again by its unit or with its flags. */
  String restartLine() {
    Optional<String> unit = unit();
    if (unit.isPresent()) {
      return unit.get().equals("belfry-speaker")
          ? "sudo systemctl restart belfry-speaker"
          : "systemctl --user restart " + unit.get();
    }
    if (fromMainClass().isEmpty()) {
      return "kill " + pid + "    # and start it again as you did";
    }
    String flags =
        flags().stream().map(flag -> " " + Text.shellWord(flag)).collect(Collectors.joining());
    if (isXbelld()) {
      return "xbelld -replace" + flags;
    }
    String awaitEnd = "tail -s 0.1 --pid " + pid + " -f /dev/null";
    return "kill " + pid + " && " + awaitEnd + " && setsid -f soundd" + flags;
  }

  private List<String> fromMainClass() {
    return commandLine.stream().dropWhile(MAIN_CLASS.asMatchPredicate().negate()).toList();
  }

  private static String cgroupsOf(int pid) {
    try {
      return Files.readString(Path.of("/proc/" + pid + "/cgroup"));
    } catch (IOException gone) {
      return "";
    }
  }
}
