package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.RingRecorder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A forwarded bell names its project, which the agent cannot look for on the far machine. */
class FarProjectIT extends EndToEnd {

  @ParameterizedTest
  @CsvSource({
    "my app/src,my app",
    "old/src,old",
    "notes/2026,2026",
    "fix/src,my app@fix",
    "my app/trees/in,my app@in",
    "bare,web@bare",
    "module,module",
    "link,link",
    "pipe,pipe"
  })
  void forwardedBellNamesItsProject(String directory, String project) {
    // Named as a forward is, but not in hex, so that no other test's ring finds it.
    Path socket = Path.of("/tmp/belfry-" + rig.home.getFileName() + ".ring");
    rig.own(() -> Files.deleteIfExists(socket));
    assertThat(projectSent(socket, directory)).isEqualTo(project);
  }

  @Test
  void localBellLeavesTheSearchToTheAgent() {
    assertThat(projectSent(rig.home.resolve("local.ring"), "my app/src")).isEmpty();
  }

  private String projectSent(Path socket, String directory) {
    RingRecorder agent = RingRecorder.at(rig, "agent.ring");
    rig.run("ln", "-s", rig.home + "/agent.ring", socket.toString());
    rig.run("mkdir", "-p", ".git", "my app/.git", "old/.hg", directory);
    rig.write("fix/.git", "gitdir: " + rig.home + "/my app/.git/worktrees/fix\n");
    rig.write("my app/trees/in/.git", "gitdir: ../../.git/worktrees/in\n");
    rig.write("bare/.git", "gitdir: /srv/web.git/worktrees/bare1\n");
    rig.write("module/.git", "gitdir: ../my app/.git/modules/module\n");
    rig.run("sh", "-c", "mkdir -p link pipe; ln -s ../fix/.git link; mkfifo pipe/.git");
    rig.run("BELFRY_SOCKET=" + socket, "sh", "-c", "cd \"$0\" && belfry-ring", directory);
    return agent.next().getProject();
  }
}
