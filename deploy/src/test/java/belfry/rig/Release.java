package belfry.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The releases that this tree must stay compatible with. setup.sh builds the same commits. */
public enum Release {
  FIRST("ca99c012ae6139ab5387a36d28a5ed319ac498fe", "belfry.agent.cli.AgentOptions"),
  SECOND("6322dc5bc7c55821ed3e37d56a8532d6901df9fe", "belfry.agent.config.AgentOptions");

  /** The class that parses its xbelld's flags. */
  public final String optionsClass;

  private final String commit;

  Release(String commit, String optionsClass) {
    this.commit = commit;
    this.optionsClass = optionsClass;
  }

  public Path tree() {
    return Rig.RELEASED.resolve(commit).resolve("deploy/target/dist");
  }

  /** The words that run a command on that machine with a tree's programs first on the PATH. */
  public static List<String> using(Rig rig, Path tree, List<String> machine) {
    assertThat(tree.resolve("bin/xbelld")).exists();
    return Stream.concat(
            machine.stream(),
            Stream.of("PATH=" + tree.resolve("bin") + ":" + rig.environment.get("PATH")))
        .toList();
  }

  public List<String> programs(Rig rig) {
    return using(rig, tree(), List.of());
  }
}
