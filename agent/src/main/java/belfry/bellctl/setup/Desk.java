package belfry.bellctl.setup;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.Failure;
import belfry.common.paths.UserPaths;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;

/**
 * What a program's settings depend on, beside the program.
 *
 * @param ring how they are to name belfry-ring; like {@code agent}, it needs no quoting
 * @param agent the same for xbelld
 */
public record Desk(String ring, String agent, boolean isWayland) {
  private static final Set<String> ON_EVERY_PATH = Set.of("/usr/bin", "/bin", "/usr/local/bin");

  public static Desk ofThisLogin() {
    return new Desk(
        nameFor("belfry-ring"),
        nameFor("xbelld"),
        !UserPaths.environment("WAYLAND_DISPLAY", "").isEmpty());
  }

  /** For the doctor's cures, which people read and paste. */
  public static Desk ofProcess(int pid) {
    return new Desk(
        "belfry-ring",
        "xbelld",
        !ProcessTable.SYSTEM.variable(pid, "WAYLAND_DISPLAY").isEmpty()
            && !ProcessTable.SYSTEM.variable(pid, "GDK_BACKEND").startsWith("x11"));
  }

  /** A session, or a shell at its start, may have a shorter PATH than we do. */
  private static String nameFor(String command) {
    Optional<Path> onPath = UserPaths.program(command);
    if (onPath
        .filter(path -> ON_EVERY_PATH.contains(String.valueOf(path.getParent())))
        .isPresent()) {
      return command;
    }
    String path =
        onPath
            .orElseGet(() -> Path.of(System.getProperty("belfry.bin", "/usr/bin"), command))
            .normalize()
            .toString();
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
}
