package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The runtime directory is removed and made again, as between two logins, while we run on. */
@Tag("slow")
class RuntimeDirectoryIT extends EndToEnd {
  @BeforeEach
  void useADirectoryThatHoldsNoLogs() {
    rig.run("mkdir", "-m", "700", "login");
    rig.environment.put("XDG_RUNTIME_DIR", rig.home + "/login");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "xbelld -nofork -nodisplay -verbose -output null",
        "soundd --verbose --output null"
      })
  void socketsComeBackEachTime(String command) {
    Child process = rig.start(command.split(" ")).await("listening");

    for (String change :
        List.of(
            "rm -r login; mkdir login",
            "rm -r login",
            "mkdir login",
            "rm -r login/belfry",
            "rm login/belfry/*.ring")) {
      rig.run("sh", "-c", change);
      String directory = change.equals("rm -r login") ? ".local/state/belfry/run" : "login/belfry";
      Await.until(
          "sockets after " + change,
          () -> rig.start("sh", "-c", "ls $0/*.ring $0/*.control", directory).status() == 0);
      long before = process.count("played");

      rig.run("belfry-ring");

      process.await("played", before + 1);
      assertThat(rig.run("bellctl", "status")).contains("pid " + process.pid());
    }
  }

  @Test
  void socketThatWasNamedComesBack() {
    String socket = "unix:" + rig.home + "/login/my.ring";
    rig.soundd("--output", "null", "--listen", socket);
    rig.run("sh", "-c", "rm -r login; mkdir login");
    Await.until("the socket", () -> rig.start("bellctl", "--server", socket, "ring").status() == 0);
  }

  @Test
  void agentStillHoldsItsSeat() {
    Child agent = rig.xbelld("-nodisplay", "-output", "null");
    rig.run("sh", "-c", "rm -r login; mkdir login");
    Await.until("the agent's sockets", () -> rig.start("bellctl", "status").status() == 0);

    assertThat(rig.start("xbelld", "-nodisplay", "-output", "null").fail(1))
        .contains("already running");
    rig.run("bellctl", "stop");
    agent.succeed();
  }

  @Test
  void agentLeavesTheSocketsOfOneThatCameMeanwhile() {
    Child earlier = rig.xbelld("-nodisplay", "-output", "null");
    earlier.signal("STOP");
    rig.run("sh", "-c", "rm -r login; mkdir login");
    Child later = rig.xbelld("-nodisplay", "-output", "null");

    earlier.signal("CONT");
    earlier.await("another agent has taken the sockets").signal("TERM");
    earlier.succeed();

    rig.run("belfry-ring");
    later.await("played");
  }
}
