package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Child;
import belfry.rig.FarMachine;
import belfry.rig.RingRecorder;
import belfry.v1.HookReport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A far machine's news outlasts a link that is down, against a real sshd. */
@Tag("slow")
class FarNewsIT extends EndToEnd {
  private static final String COPY = "~/.local/bin/belfry-ring";
  private static final String HAS_KEPT = "ls ~/.local/state/belfry/kept | grep -q .";
  private static final String FAILS_WHEN_POKED =
      "mkfifo go; read -r go <go; " + COPY + " -- false; sleep 600";

  private FarMachine far;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void failureWithNoLinkRingsAtALoginThatOnlyAttachesTmux(boolean hasBusybox) {
    install(hasBusybox ? FarMachine.withBusybox(rig) : new FarMachine(rig));
    quietAgent("-unfocused");
    far.run("tmux new -d '" + FAILS_WHEN_POKED + "'");
    poke();
    far.await(HAS_KEPT);
    rig.start("TERM=xterm", "belfry-ring", "--ssh", "-tt", "far", "tmux attach");
    assertFailureIsToldOnce();
  }

  @Test
  void failureBehindADroppedLinkRingsAtTheNextLogin() {
    boot();
    quietAgent();
    Child old = rig.start("belfry-ring", "--ssh", "-tt", "far", FAILS_WHEN_POKED);
    far.await("test -p go");
    old.signal("STOP");
    rig.own(old::kill);
    poke();
    far.await(HAS_KEPT);
    rig.start("belfry-ring", "--ssh", "far", "sleep 600");
    assertFailureIsToldOnce();
  }

  @Test
  void failureRingsOnceWhenAStalledAgentWakes() {
    boot();
    Child agent = quietAgent();
    Child login = rig.start("belfry-ring", "--ssh", "-tt", "far", FAILS_WHEN_POKED);
    agent.signal("STOP");
    poke();
    far.await(HAS_KEPT);
    agent.signal("CONT");
    assertFailureIsToldOnce();
    assertThat(login.output()).doesNotContain("\007");
  }

  @Test
  void onlyAQuestionThatStillStandsRingsAtTheNextLogin() {
    boot();
    quietAgent();
    keepClaudeEvent("answered", "PermissionRequest", "attention");
    keepClaudeEvent("answered", "UserPromptSubmit", "prompt");
    keepClaudeEvent("open", "PermissionRequest", "attention");
    rig.start("belfry-ring", "--ssh", "far", "sleep 600");
    assertThat(fields(entry(1), "command", "kind", "dir", "fate"))
        .containsExactly("claude", "attention", "open", "played");
    assertThat(rig.run("bellctl", "waiting")).contains("open").doesNotContain("answered");
  }

  @Test
  void nextShellSendsWhatOutlastedARestart() {
    boot();
    RingRecorder agent = RingRecorder.asAgent(rig);
    far.run(COPY + " --kind failed --command make || true");
    far.await("kill $(cat ~/.local/state/belfry/kept/.watcher-far)");
    far.run("touch -d '1 hour ago' ~/.local/state/belfry/kept/*");
    rig.start("belfry-ring", "--ssh", "-tt", "far");
    HookReport kept = agent.next();
    assertThat(kept.getCommand()).isEqualTo("make");
    assertThat(kept.getAgeSeconds()).isGreaterThanOrEqualTo(3600);
    assertThat(kept.getOutOfSight()).isTrue();
    assertThat(kept.getLogin()).isNotEmpty();
  }

  /** The second command has no terminal, so its news is kept, and would come after the first's. */
  @Test
  void newsThatRangAsABelIsNotKept() {
    boot();
    RingRecorder agent = RingRecorder.asAgent(rig);
    assertThat(rig.run("ssh", "-tt", "far", COPY + " -- true")).contains("\007");
    far.run(COPY + " -- false || true");
    rig.start("belfry-ring", "--ssh", "far", "sleep 600");
    assertThat(agent.nextInWords()).isEqualTo("false failed 1");
  }

  @Test
  void watcherHoldsNoLockOfTheUsers() {
    boot();
    far.run("exec 9>low 200>high; flock 9; flock 200; " + COPY + " -- true");
    far.await(HAS_KEPT + " && flock -n low true && flock -n high true");
  }

  @ParameterizedTest
  @ValueSource(strings = {"claude <event", "claude \"$(cat event)\""})
  void watcherThatACodingAgentsHookStartedCanBeEnded(String arguments) {
    boot();
    far.run("echo '{\"hook_event_name\": \"Stop\"}' >event; " + COPY + " --hook " + arguments);
    String watcher = "$(cat ~/.local/state/belfry/kept/.watcher-far)";
    far.await("kill " + watcher);
    far.await("! grep -q watch-kept /proc/" + watcher + "/cmdline");
  }

  private void boot() {
    install(new FarMachine(rig, "AcceptEnv LANG LC_*"));
  }

  private void install(FarMachine machine) {
    far = machine;
    rig.run("belfry-ring", "--ssh-install", "far");
  }

  private void keepClaudeEvent(String session, String event, String type) {
    String payload =
        """
        {"hook_event_name": "%s", "session_id": "%s", "cwd": "/%2$s",
         "tool_name": "AskUserQuestion"}"""
            .formatted(event, session);
    far.run("echo '" + payload + "' | " + COPY + " --hook claude");
    far.await("ls ~/.local/state/belfry/kept/*." + type);
  }

  private void poke() {
    far.await("test -p go");
    far.run("echo >go");
  }

  private void assertFailureIsToldOnce() {
    assertThat(fields(entry(1), "command", "kind", "host", "place", "fate"))
        .containsExactly("false", "failed", "far", "ssh far", "played");
    far.await("! " + HAS_KEPT);
    assertThat(rig.run("bellctl", "waiting")).containsOnlyOnce("false failed");
    assertThat(history()).hasSize(1);
  }
}
