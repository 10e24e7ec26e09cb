package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
import belfry.common.rpc.transport.GrpcListener;
import belfry.rig.Rig;
import belfry.rig.RingRecorder;
import belfry.v1.HookReport;
import belfry.v1.RingGrpc;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which socket belfry-ring finds, and what it sends there. */
class RingSocketIT extends EndToEnd {
  private static final String STATE = ".local/state/belfry/run/";

  @ParameterizedTest
  @CsvSource({
    ":10, :10",
    "unix:10.1, :10",
    "localhost:10.0, localhost:10",
    "[::1]:10, [::1]:10",
    "../*/$(a) b:10.2, ../*/$(a) b:10"
  })
  void displaysOwnAgentIsChosen(String display, String noted) {
    RingRecorder.asAgent(rig);
    agentOn("localhost:11");
    RingRecorder own = agentOn(noted);
    rig.run("DISPLAY=" + display, "belfry-ring");
    assertThat(own.next().getDisplay()).isEqualTo(display);
  }

  @Test
  void realAgentOnADisplayWithAHostIsChosen() {
    RingRecorder.asAgent(rig);
    rig.xvfb();
    // Xlib takes this for the local server's socket, so the test needs no TCP.
    rig.environment.put("DISPLAY", "unix/" + rig.display() + ".0");
    // Failing a match, belfry-ring would take the first agent, which is the recorder.
    quietAgent();
    rig.run("belfry-ring", "--command", "here");
    assertThat(fields(entry(1), "command")).containsExactly("here");
  }

  private RingRecorder agentOn(String display) {
    String files = "run/belfry/" + Sockets.seat(display);
    rig.write(files + ".display", display + "\n");
    return RingRecorder.at(rig, files + ".ring");
  }

  @Test
  void forwardedDisplayIsNotTakenForTheLocalOneOfItsNumber() {
    RingRecorder first = RingRecorder.asAgent(rig);
    RingRecorder.at(rig, "run/belfry/x10.ring");
    rig.run("DISPLAY=localhost:10.0", "belfry-ring", "--command", "here");
    assertThat(first.nextInWords()).isEqualTo("here");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-u XDG_RUNTIME_DIR", "XDG_RUNTIME_DIR=/nonexistent"})
  void agentIsFoundWithNoRuntimeDirectory(String change) {
    RingRecorder agent = RingRecorder.asAgent(rig);
    rig.run(
        "unshare",
        "-Urm",
        "sh",
        "-ec",
        "mount -t tmpfs none /run; mkdir -p /run/user/0; mount --bind run /run/user/0; env "
            + change
            + " belfry-ring --command cron");
    assertThat(agent.nextInWords()).isEqualTo("cron");
  }

  @Test
  void agentThatHadNoRuntimeDirectoryIsFound() {
    RingRecorder.at(rig, "run/belfry/soundd.ring");
    RingRecorder agent = RingRecorder.at(rig, STATE + "agent.ring");
    rig.run("belfry-ring", "--command", "here");
    assertThat(agent.nextInWords()).isEqualTo("here");
  }

  @Test
  void plainRingHasItsDirectoryButNoOutcome() {
    RingRecorder agent = RingRecorder.asAgent(rig);
    rig.run("belfry-ring");
    HookReport bell = agent.next();
    assertThat(bell.getDir()).isEqualTo(rig.home.toString());
    assertThat(bell.hasExitStatus() || bell.hasSeconds()).isFalse();
    assertThat(bell.getCause()).isEqualTo(HookReport.Cause.CAUSE_UNSPECIFIED);
  }

  @Test
  void wrappedCommandThatPassesReportsHowItEnded() {
    RingRecorder agent = RingRecorder.asAgent(rig);
    rig.run("belfry-ring", "--", "sleep", "0.6");
    HookReport bell = agent.next();
    assertThat(bell.getSeconds()).isPositive();
    assertThat(bell.hasExitStatus()).isTrue();
    assertThat(bell.getCause()).isEqualTo(HookReport.Cause.CAUSE_UNSPECIFIED);
  }

  @Test
  void wrappedCommandKeepsEveryVariableThatTheScriptAlsoUses() {
    RingRecorder.asAgent(rig);
    String script = rig.run("cat", Rig.DIST + "/bin/belfry-ring");
    List<String> assignments =
        Pattern.compile("\\b(?!belfry_)[a-z_]+=")
            .matcher(script)
            .results()
            .map(name -> name.group() + "mine")
            .filter(assignment -> !assignment.startsWith("_"))
            .distinct()
            .toList();
    String seen = rig.run("sh", "-c", String.join(" ", assignments) + " belfry-ring -- env");
    assertThat(seen.lines()).containsAll(assignments);
  }

  @Test
  void reportThatTheAgentRefusesFallsBackOnTheTerminalsBell() {
    Address.Unix socket = new Address.Unix(rig.home.resolve("refusing.ring"));
    rig.own(GrpcListener.on(socket, new RingGrpc.RingImplBase() {}.bindService()));
    rig.environment.put("BELFRY_SOCKET", socket.path().toString());
    // A slow curl would make belfry-ring stop waiting, and take the bell for delivered.
    script("bin/sleep", "exec /bin/sleep 2");
    rig.environment.merge("PATH", rig.home + "/bin", (path, own) -> own + ":" + path);
    assertThat(rig.run("script", "-qec", "belfry-ring -- true", "/dev/null")).isEqualTo("\007");
  }

  @Test
  void parentThatIsInitIsLeftOut() {
    RingRecorder agent = RingRecorder.asAgent(rig);
    rig.run("unshare", "-Urpf", "sh", "-c", "belfry-ring; sleep 1");
    assertThat(agent.next().getPid()).isZero();
  }
}
