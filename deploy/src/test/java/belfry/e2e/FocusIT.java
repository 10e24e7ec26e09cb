package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Text;
import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.TmuxServer;
import java.util.List;
import org.junit.jupiter.api.Test;

/** bellctl focus: the script that stands in for Java, and which client of tmux it moves. */
@Alone
class FocusIT extends EndToEnd {
  /** A JVM that is given this does not start. */
  private static final String NO_JAVA = "BELFRY_JAVA_OPTIONS=-Xmx1k";

  @Test
  void scriptSaysWhatJavaSays() {
    quietAgent();
    TmuxServer tmux = new TmuxServer(rig);
    askIn(tmux, "-é%s");
    for (String number : List.of("1", "200")) {
      String streams = "bellctl focus $0 $1 2>err; echo status $?; cat err";
      assertThat(rig.run(NO_JAVA, "sh", "-c", streams, number))
          .contains("status 1")
          .isEqualTo(rig.run("sh", "-c", streams, number, "--plaintext"));
    }
  }

  @Test
  void scriptFindsTheAgentThatJavaWould() {
    rig.xbelld("-nodisplay", "-output", "null").kill();
    quietAgent();
    assertThat(rig.start(NO_JAVA, "DISPLAY=", "bellctl", "focus").fail(1))
        .isEqualTo("bellctl: nothing has rung unseen\n");
    assertThat(rig.start(NO_JAVA, "DISPLAY=:9999", "bellctl", "focus").fail(1))
        .isEqualTo(
            "bellctl: no agent is running for this user or display; run bellctl setup, or xbelld\n");
  }

  @Test
  void stoppedAgentIsLeftToJavaUnasked() {
    Child agent = quietAgent();
    rig.run("belfry-ring", "--command", "backup", "--kind", "failed");
    awaitAJob();
    agent.signal("STOP");
    assertThat(rig.start(NO_JAVA, "bellctl", "focus").fail(1)).contains("initialization of VM");
    agent.signal("CONT");
    assertThat(rig.start(NO_JAVA, "bellctl", "focus").fail(1)).contains("backup rang from no");
  }

  @Test
  void clientKeepsItsSessionWhileOneWithNoWindowShowsThePane() {
    quietAgent();
    TmuxServer tmux = new TmuxServer(rig);
    askIn(tmux, "g");
    tmux.run("new-session", "-d", "-s", "work", "sleep 600");
    rig.start("TERM=xterm", "script", "-qfc", "tmux -S tmux.sock attach -t g", "/dev/null");
    Await.until("the client", () -> !tmux.shownPane().isEmpty());
    tmux.attach("work", "xterm", "-e");
    assertThat(rig.start(NO_JAVA, "bellctl", "focus").fail(1)).contains("not known");
    assertThat(tmux.run("list-clients", "-F", "#S").lines()).containsExactlyInAnyOrder("g", "work");
  }

  private void askIn(TmuxServer tmux, String session) {
    String ask = "belfry-ring --command ask --kind attention; exec sleep 600";
    tmux.run("new-session", "-d", "-s", session, ask);
    awaitAJob();
  }

  private void awaitAJob() {
    Await.until("the job", () -> !Text.read(rig.home.resolve("run/belfry/waiting")).isEmpty());
  }
}
