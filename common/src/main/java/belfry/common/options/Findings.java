package belfry.common.options;

import belfry.common.Text;
import belfry.common.paths.UserPaths;
import belfry.v1.Finding;
import java.nio.file.Path;

/** A problem and the command that cures it, as the doctor reports them. */
public final class Findings {
  private Findings() {}

  public static Finding of(String problem, String remedy) {
    return Finding.newBuilder().setProblem(problem).setRemedy(remedy).build();
  }

  /** A command that adds a line to soundd.conf and has it read. The line must need no quoting. */
  public static String addToDaemonConfig(String line) {
    return "mkdir -p "
        + Text.shellWord(UserPaths.config().toString())
        + " && printf '\\n"
        + line
        + "\\n' >> "
        + Text.shellWord(UserPaths.config() + "/soundd.conf")
        + " && bellctl reload";
  }

  /** A command that opens a file in the user's editor. */
  public static String edit(Path file) {
    return "${EDITOR:-vi} " + Text.shellWord(file.toString());
  }
}
