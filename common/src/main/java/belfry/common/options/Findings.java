package belfry.common.options;

import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.paths.UserPaths;
import belfry.v1.Finding;
import java.nio.file.Path;

/** Makes the doctor's findings. Each is a problem and the command that cures it. */
public final class Findings {
  private Findings() {}

  public static Finding of(String problem, String remedy) {
    return Finding.newBuilder().setProblem(problem).setRemedy(remedy).build();
  }

  /**
   * Returns a command that adds a line to soundd.conf and reloads it. The line must need no
   * quoting.
   */
  public static String addToDaemonConfig(String line) {
    return "mkdir -p "
        + Text.shellWord(UserPaths.config().toString())
        + " && printf '\\n"
        + line
        + "\\n' >> "
        + Text.shellWord(UserPaths.config() + "/soundd.conf")
        + " && bellctl reload";
  }

  /** The fault of a process whose latest reload failed. */
  public static Finding ofRefusedReload(String process, Failure refusal) {
    return of(
        process + " refused its new settings, and keeps the old ones: " + refusal.getMessage(),
        "bellctl reload    # once you have mended that");
  }

  /** Returns a command that opens a file in the user's editor. */
  public static String edit(Path file) {
    return "${EDITOR:-vi} " + Text.shellWord(file.toString());
  }
}
