package belfry.bellctl.setup;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.paths.UserPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The facts about the user's desktop that decide what a program's settings must say.
 *
 * @param ring the name or path by which settings call belfry-ring; it needs no quoting
 * @param agent the same for xbelld
 */
public record Desk(String ring, String agent, boolean isWayland) {
  private static final Set<String> ON_EVERY_PATH = Set.of("/usr/bin", "/bin", "/usr/local/bin");
  private static final Pattern OUR_COMMANDS = Pattern.compile("belfry-ring|xbelld");

  public static Desk ofThisLogin() {
    return new Desk(
        nameFor("belfry-ring"),
        nameFor("xbelld"),
        !UserPaths.environment("WAYLAND_DISPLAY", "").isEmpty());
  }

  /** The desk that a running program sees. It uses plain names, since people read the cures. */
  public static Desk ofProcess(int pid) {
    return new Desk(
        "belfry-ring",
        "xbelld",
        !ProcessTable.SYSTEM.variable(pid, "WAYLAND_DISPLAY").isEmpty()
            && !ProcessTable.SYSTEM.variable(pid, "GDK_BACKEND").startsWith("x11"));
  }

  /**
   * Replaces the plain names belfry-ring and xbelld in the text by {@link #ring} and {@link
   * #agent}.
   */
  String nameCommands(String text) {
    return OUR_COMMANDS
        .matcher(text)
        .replaceAll(command -> command.group().equals("xbelld") ? agent : ring);
  }

  List<String> nameCommands(List<String> lines) {
    return lines.stream().map(this::nameCommands).toList();
  }

  /** The name or path by which settings call bellctl. */
  static String control() {
    return nameFor("bellctl");
  }

  /** The word by which the user's shell calls this bellctl, and not another copy. */
  public static String controlInAShell() {
    return callsThisBelfry("bellctl") ? "bellctl" : Text.shellWord(own("bellctl").toString());
  }

  /**
   * A desktop session, or a shell that is just starting, may have a shorter PATH than ours. So the
   * command is named by its path, unless it is in a directory that every PATH has. A path that
   * would need quoting is never used, because each program quotes in its own way.
   */
  private static String nameFor(String command) {
    Optional<Path> onPath = UserPaths.program(command).filter(path -> isSame(path, own(command)));
    if (onPath
        .filter(path -> ON_EVERY_PATH.contains(String.valueOf(path.getParent())))
        .isPresent()) {
      return command;
    }
    String path = onPath.orElseGet(() -> own(command)).normalize().toString();
    if (path.matches("[\\w./+@-]+")) {
      return path;
    }
    if (onPath.isPresent()) {
      return command;
    }
    throw new Failure(
        "other programs' settings cannot name "
            + path
            + "; link to it from a directory on your PATH");
  }

  /** Whether that name or path leads to a command of the Belfry that is running now. */
  public static boolean callsThisBelfry(String command) {
    Optional<Path> called =
        command.startsWith("/") ? Optional.of(Path.of(command)) : UserPaths.program(command);
    return called.filter(path -> isSame(path, own(Text.lastPart(command)))).isPresent();
  }

  /** The command beside this bellctl, as its launcher tells us. The PATH may have another copy. */
  private static Path own(String command) {
    String directory = System.getProperty("belfry.bin", "");
    return directory.isEmpty()
        ? UserPaths.program(command).orElse(Path.of("/usr/bin", command))
        : Path.of(directory, command);
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException missing) {
      return false;
    }
  }
}
