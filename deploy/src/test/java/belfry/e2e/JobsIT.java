package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.TmuxServer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Coding agents' sessions in the panes of a real tmux and xterm, through the real hook. */
@Tag("slow")
@Alone
class JobsIT extends EndToEnd {
  /** It reads its tty and asks for the terminal's focus reports, as the real ones do. */
  private static final String CODING_AGENT =
      """
      import json, os, subprocess, sys, threading, tty
      tty.setraw(0)
      with open(sys.argv[1] + '.pid', 'w') as pid: pid.write(str(os.getpid()))
      os.write(1, b'\\033[?1004h')
      def read_keys():
          while keys := os.read(0, 99):
              with open(sys.argv[1] + '.keys', 'ab') as log: log.write(keys)
      threading.Thread(target=read_keys, daemon=True).start()
      while True:
          event = {'session_id': sys.argv[1], 'hook_event_name': open(sys.argv[1]).read().strip()}
          if event['hook_event_name'] == 'Notification': event['notification_type'] = 'permission_prompt'
          subprocess.run(['belfry-ring', '--hook', 'claude'], input=json.dumps(event).encode())
          open(sys.argv[1] + '.told', 'w').close()
      """;

  private TmuxServer tmux;
  private Child agent;

  @BeforeEach
  void attachTmux() {
    rig.write("claude.py", CODING_AGENT);
    rig.write(".tmux.conf", "set -g focus-events on\n");
    agent = quietAgent();
    tmux = new TmuxServer(rig);
    tmux.run("new-session", "-d", "-s", "work", "sleep 600");
    tmux.attach("work", "xterm", "-e");
    rig.run(
        "xdotool",
        "search",
        "--sync",
        "--onlyvisible",
        "--class",
        "xterm",
        "windowfocus",
        "--sync");
  }

  @Test
  void focusGoesRoundThreeQuestionsThatOnlyAKeyAnswers() {
    start("one", "new-window");
    start("two", "split-window", "-t", "work:1");
    start("three", "split-window", "-t", "work:1");
    for (String session : List.of("one", "two", "three")) {
      tell(session, "Notification");
    }
    awaitStates("attention attention attention");
    Set<String> visited = new HashSet<>();
    for (int press = 0; press < 3; press++) {
      rig.run("bellctl", "focus");
      visited.add(tmux.shownPane());
    }
    assertThat(visited).containsExactlyInAnyOrder("work:1.0", "work:1.1", "work:1.2");
    Await.until(
        "the focus report", () -> rig.start("cat", "two.keys").fullOutput().contains("\033[I"));
    assertThat(states()).isEqualTo("attention attention attention");
    // A read just after the focus has moved is taken for its report.
    Await.pace(500);
    rig.run("xdotool", "key", "Return");
    awaitStates("attention attention working");
  }

  @Test
  void badgeFollowsASessionUntilItIsKilled() {
    start("one", "new-window");
    tell("one", "UserPromptSubmit");
    awaitBadge("working");
    tell("one", "Notification");
    awaitBadge("attention");
    Child.signal(Long.parseLong(rig.run("cat", "one.pid")), "KILL");
    awaitBadge("");
    assertThat(states()).isEmpty();
  }

  @Test
  void sessionThatEndsWhileItsReportWaitsIsNotLeftListed() {
    start("one", "new-window");
    agent.signal("STOP");
    try {
      tell("one", "Notification");
      Await.until("the hook to return", () -> Files.exists(rig.home.resolve("one.told")));
      Child.signal(Long.parseLong(rig.run("cat", "one.pid")), "KILL");
    } finally {
      agent.signal("CONT");
    }
    agent.await("[attention]");
    awaitStates("");
  }

  @Test
  void questionOutlastsAKilledAgentButItsBadgeDoesNot() {
    start("one", "new-window");
    tell("one", "Notification");
    awaitBadge("attention");
    awaitStates("attention");
    agent.kill();
    awaitBadge("");
    quietAgent();
    awaitBadge("attention");
    rig.run("bellctl", "focus");
    assertThat(tmux.shownPane()).isEqualTo("work:1.0");
  }

  @Test
  void stalledTmuxLosesNeitherTheJobNorItsPane() {
    start("one", "new-window");
    tmux.process.signal("STOP");
    try {
      tell("one", "Stop");
      awaitStates("done");
      assertThat(rig.start("bellctl", "focus").fail(1)).contains("does not answer");
    } finally {
      tmux.process.signal("CONT");
    }
    awaitBadge("done");
    assertThat(rig.run("bellctl", "waiting")).contains("(tmux work:1)");
  }

  private void start(String session, String... how) {
    rig.run("mkfifo", session);
    List<String> command = new ArrayList<>(List.of(how));
    command.addAll(List.of("-d", "/usr/bin/python3 claude.py " + session + "; exec sleep 600"));
    tmux.run(command.toArray(String[]::new));
  }

  private void tell(String session, String event) {
    rig.run("sh", "-c", "echo " + event + " >" + session);
  }

  private String states() {
    return json(rig.run("bellctl", "--json", "waiting", "--all")).stream()
        .map(job -> job.get("state").getAsString())
        .collect(Collectors.joining(" "));
  }

  private void awaitStates(String expected) {
    Await.until(() -> expected + ", not " + states(), () -> states().equals(expected));
  }

  private void awaitBadge(String state) {
    Await.until(
        "the badge " + state,
        () -> tmux.run("display-message", "-p", "-t", "work:1", "#{@belfry}").equals(state));
  }
}
