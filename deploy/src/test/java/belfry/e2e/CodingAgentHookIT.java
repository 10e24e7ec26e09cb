package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Text;
import belfry.rig.Child;
import belfry.rig.Rig;
import belfry.rig.RingRecorder;
import belfry.v1.HookReport;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** belfry-ring --hook does a coding agent no harm, and keeps its words to itself. */
class CodingAgentHookIT extends EndToEnd {
  private static final String RING = Rig.DIST + "/bin/belfry-ring";
  private static final String NOTIFY =
      "{\"type\":\"agent-turn-complete\",\"cwd\":\"/srv\",\"input-messages\":[\"secret\"]}";

  @BeforeEach
  void writePayload() {
    rig.environment.put("BELFRY_SOCKET", rig.home + "/run/belfry/agent.ring");
    rig.write("stop", "{\"hook_event_name\":\"Stop\",\"last_assistant_message\":\"secret\"}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$ring --hook",
        "$ring --hook=",
        "$ring --hook nobody <stop",
        "$ring --hook claude --unknown <stop",
        "$ring --unknown --hook claude <stop",
        "$ring --kind odd --hook claude <stop",
        "$ring --hook claude <stop",
        "$ring --hook claude <&-",
        "$ring --hook claude <stop >&- 2>&-",
        "$ring --hook claude </bin/sh",
        "$ring --hook codex '{'",
        "PATH=/nonexistent $ring --hook claude <stop"
      })
  void hookSucceedsInSilenceWhateverIsWrong(String line) {
    for (String shell : new String[] {"/bin/dash", "/bin/bash"}) {
      assertThat(rig.run("ring=" + shell + " " + RING, "sh", "-c", line)).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"dash", "bash"})
  void inputThatNeverClosesStillRings(String shell) {
    RingRecorder agent = RingRecorder.asAgent(rig);
    Child hook = rig.start(shell, RING, "--hook=claude");
    hook.send(Text.read(rig.home.resolve("stop")));
    assertThat(hook.succeed()).isEmpty();
    assertThat(agent.nextInWords()).isEqualTo("claude done");
  }

  /** Its curl waits for a word that comes only once the caller has gone on. */
  @ParameterizedTest
  @ValueSource(strings = {"dash", "bash"})
  void sendThatHangsHoldsNeitherTheCallerNorItsPipes(String shell) {
    RingRecorder.asAgent(rig);
    rig.run("mkfifo", "curl.fifo");
    replace("curl", "read -r line <" + rig.home + "/curl.fifo");
    assertThat(rig.run("sh", "-c", shell + " " + RING + " --hook claude <stop 2>&1 | cat"))
        .isEmpty();
    poke("curl");
  }

  @Test
  void payloadOfAMillionObjectsIsReadWholeAndRings() {
    RingRecorder agent = RingRecorder.asAgent(rig);
    String objects = "{\"a\":\"b\"},".repeat(1_000_000);
    rig.write("stop", "{\"tool_response\":[" + objects + "{}],\"hook_event_name\":\"Stop\"}");
    rig.run("sh", "-c", "{ cat stop && touch written; } | belfry-ring --hook claude; ls written");
    assertThat(agent.nextInWords()).isEqualTo("claude done");
  }

  @Test
  void aiderKeepsWhatTheUserTypes() {
    RingRecorder.asAgent(rig);
    assertThat(rig.run("sh", "-c", "echo typed | { belfry-ring --hook aider; cat; }"))
        .isEqualTo("typed\n");
  }

  @Test
  void sessionIsKnownByAHashOfItsId() {
    RingRecorder agent = RingRecorder.asAgent(rig);
    List<String> sessions = new ArrayList<>();
    for (String id : List.of("secret-1", "secret-2", "secret-1")) {
      rig.write("stop", "{\"session_id\":\"" + id + "\",\"hook_event_name\":\"Stop\"}");
      rig.run("sh", "-c", "belfry-ring --hook claude <stop");
      sessions.add(agent.next().getSession());
    }
    assertThat(sessions.get(0))
        .matches("[0-9a-f]{16}")
        .isEqualTo(sessions.get(2))
        .isNotEqualTo(sessions.get(1));
  }

  @Test
  void pidIsTheCodingAgentsOwnBehindShortLivedWrappers() {
    RingRecorder agent = RingRecorder.asAgent(rig);
    String wrapper = script("my-hooks", "timeout 5 belfry-ring --hook claude; true");
    Child claude = rig.start(script("claude", "sh -c '" + wrapper + " || true' <stop; read -r _"));
    assertThat(agent.next().getPid()).isEqualTo(claude.pid());
  }

  @Test
  void payloadMayBeTheLastArgument() {
    RingRecorder agent = RingRecorder.asAgent(rig);
    rig.run("belfry-ring", "--sound", "own", "--hook", "codex", NOTIFY);
    assertThat(agent.next())
        .extracting(
            HookReport::getCommand, HookReport::getKind, HookReport::getDir, HookReport::getSound)
        .containsExactly("codex", "done", "/srv", "own");
  }

  /** With allexport, any variable that held the text would show it to curl. */
  @ParameterizedTest
  @ValueSource(strings = {"claude <stop", "codex \"$(cat notify)\""})
  void wordsReachNeitherAChildNorTheAgent(String arguments) {
    RingRecorder agent = RingRecorder.asAgent(rig);
    rig.write("notify", NOTIFY);
    for (String program : new String[] {"awk", "cat", "curl", "fold", "sleep"}) {
      String real = rig.run("sh", "-c", "command -v " + program).strip();
      replace(program, "{ echo \"$0 $*\"; env; } >>\"$HOME/seen\"; exec " + real + " \"$@\"");
    }
    rig.run("sh", "-c", "sh -a " + RING + " --hook " + arguments);
    assertThat(agent.next().toString()).contains("done").doesNotContain("secret");
    assertThat(Text.read(rig.home.resolve("seen")))
        .contains("/bin/awk ", "/bin/curl ")
        .doesNotContain("secret");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      claude |                           | work/app/src | work/app
      claude |                           | work/app/    | work/app
      claude |                           | work/tree/a  | work/tree
      claude |                           | notes/2026   | notes/2026
      claude | CLAUDE_PROJECT_DIR=~/notes | work/app    | notes
      claude | CLAUDE_PROJECT_DIR=~/work/app/src | notes | work/app
      codex  | CLAUDE_PROJECT_DIR=~/notes | work/app    | work/app
      claude |  | caf\\u00e9 \\ud83d\\udd14\\/\\"$(x)\\\\ 日 | café 🔔/"$(x)\\ 日
      """)
  void dirIsTheProjectsRoot(String name, String variable, String cwd, String root) {
    RingRecorder agent = RingRecorder.asAgent(rig);
    rig.run("mkdir", "-p", ".git", "work/app/.git", "work/app/src", "notes/2026");
    rig.write("work/tree/.git", "gitdir: ../app/.git/worktrees/tree");
    rig.write("stop", "{\"cwd\":\"" + rig.home + "/" + cwd + "\",\"hook_event_name\":\"Stop\"}");
    rig.run(
        "sh", "-c", (variable == null ? "" : variable) + " belfry-ring --hook " + name + " <stop");
    assertThat(agent.next().getDir()).isEqualTo(rig.home + "/" + root);
  }

  @Alone
  @ParameterizedTest
  @CsvSource({"Stop,1", "UserPromptSubmit,0"})
  void withNoSocketOnlyABellBecomesABelInTheCallersTerminal(String event, int bels) {
    rig.write("event", "{\"hook_event_name\":\"" + event + "\"}");
    String caller =
        script("claude", "bash -c 'setsid -w belfry-ring --hook claude <event 12>&1' | cat");
    assertThat(rig.run("script", "-qec", caller, "/dev/null")).isEqualTo("\007".repeat(bels));
  }

  /** Puts a script before the program of that name. */
  private void replace(String program, String text) {
    script("bin/" + program, text);
    rig.environment.merge("PATH", rig.home + "/bin", (path, own) -> own + ":" + path);
  }
}
