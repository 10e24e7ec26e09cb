package belfry.rig;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Whose programs the benchmark measures. */
public enum Build {
  THIS,
  RELEASED;

  /** The words that run a command of this build on that machine. */
  public List<String> on(Rig rig, List<String> machine, String... command) {
    return Stream.concat(Release.using(rig, tree(), machine).stream(), Stream.of(command)).toList();
  }

  public List<String> command(Rig rig, String... command) {
    return on(rig, List.of(), command);
  }

  public Path tree() {
    return this == THIS ? Rig.DIST : Release.SECOND.tree();
  }

  public String label(String what) {
    return this == THIS ? what : what + ", last release";
  }
}
