package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Text;
import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.TmuxServer;
import com.google.gson.JsonObject;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The waiting list, seen through bellctl and through the status bar's file. */
class WaitingIT extends EndToEnd {
  private TmuxServer tmux;

  @Alone
  @Test
  void focusWorksThroughTheListByUrgency() {
    startInTmux();
    ringInNewWindow("lint", "done");
    ringInNewWindow("claude", "attention");
    ringInNewWindow("make", "failed");
    ringInNewWindow("test", "done");
    List<JsonObject> waiting = json(rig.run("bellctl", "--json", "waiting"));
    assertThat(waiting)
        .map(it -> fields(it, "command").get(0))
        .containsExactly("claude", "make", "test", "lint");
    assertThat(waiting.get(0).remove("state").getAsString()).isEqualTo("attention");
    assertThat(waiting.get(0).keySet())
        .isEqualTo(json(rig.run("bellctl", "history", "--json")).get(1).keySet());
    assertThat(fields(waiting.get(0), "place", "fate")).containsExactly("tmux work:2", "played");
    assertThat(rig.run("bellctl", "waiting"))
        .containsPattern("^1 +\\d+s  claude needs attention in \\S+ \\(tmux work:2\\)\n2 ");

    assertThat(rig.start("bellctl", "focus", "5").fail(1)).contains("the list ends at 4");
    assertThat(rig.start("bellctl", "focus", "0").fail(2)).contains("N: bad value");
    rig.run("bellctl", "focus", "4");
    assertThat(tmux.shownPane()).isEqualTo("work:1.0");
    for (String pane : List.of("work:2.0", "work:3.0", "work:4.0")) {
      rig.run("bellctl", "focus");
      assertThat(tmux.shownPane()).isEqualTo(pane);
    }
    assertThat(rig.run("bellctl", "dismiss")).startsWith("Dismissed: claude needs attention");
    awaitNobody();
  }

  @Alone
  @Test
  void entryGoesWhenTheUserTurnsToItsPane() {
    startInTmux();
    ringInNewWindow("make", "failed");
    ringInNewWindow("lint", "done");
    rig.run("xdotool", "key", "ctrl+b", "1");
    Await.until("make to go", () -> statusLine().startsWith("lint done"));
  }

  @Alone
  @Test
  void entryGoesWhenItsPaneCloses() {
    startInTmux();
    ringInNewWindow("claude", "attention");
    ringInNewWindow("make", "failed");
    tmux.run("kill-window", "-t", "work:1");
    Await.until("claude to go", () -> statusLine().startsWith("make failed"));
  }

  @Test
  void entryGoesWithTheNextCommandThere() {
    rig.xbelld("-nodisplay", "-output", "null");
    rig.write(".bashrc", "BELFRY_LONG=0.2s\neval \"$(belfry-ring --init bash)\"\n");
    Child terminal = rig.start("script", "-qfc", "bash -i", "/dev/null");
    terminal.send("sleep 0.3");
    Await.until("the entry", () -> statusLine().startsWith("sleep done"));
    Await.until(
        "the entry to go",
        () -> {
          terminal.send(":");
          return statusLine().isEmpty();
        });
  }

  @Alone
  @Test
  void entryGoesWhenItsWindowGetsTheFocus() {
    quietAgent();
    showXterm("here", "sleep 600");
    rig.start("xterm", "-T", "there", "-e", ringer("build"));
    poke("build");
    Await.until("the entry", () -> statusLine().startsWith("build in "));
    focus("there");
    awaitNobody();
  }

  @Alone
  @Test
  void bellFromNowhereIsListedUntilFocusComesToIt() {
    startInTmux();
    rig.run("belfry-ring", "--command", "backup", "--kind", "failed");
    Await.until("the entry", () -> !statusLine().isEmpty());
    ringInNewWindow("lint", "done");
    assertThat(statusLine()).startsWith("backup failed");
    assertThat(rig.run("bellctl", "focus")).startsWith("lint");
    assertThat(rig.start("bellctl", "focus").fail(1)).contains("backup rang from no terminal");
    awaitNobody();
  }

  @Test
  void statusFileIsEmptyWhileNoAgentRuns() {
    rig.write("run/belfry/waiting", "left by a crash\n");
    quietAgent();
    assertThat(statusLine()).isEmpty();
    rig.run("belfry-ring", "--command", "backup", "--kind", "failed");
    Await.until("the entry", () -> !statusLine().isEmpty());
    rig.run("bellctl", "stop");
    assertThat(statusLine()).isEmpty();
  }

  @Test
  void killedAgentsJobsLeaveTheStatusFileUntilTheNextAgentHasThem() {
    Child agent = quietAgent();
    rig.run("belfry-ring", "--command", "backup", "--kind", "failed");
    Await.until(
        "the jobs' file",
        () -> rig.start("sh", "-c", "grep -q backup run/belfry/jobs-*").status() == 0);
    Await.until("the entry", () -> !statusLine().isEmpty());
    agent.kill();
    awaitNobody();
    quietAgent();
    assertThat(rig.run("bellctl", "waiting")).contains("backup failed");
    Await.until("the entry", () -> statusLine().startsWith("backup failed"));
  }

  @Alone
  @Test
  void failureWhileTheAgentRestartsIsListed() {
    quietAgent();
    rig.run("bellctl", "stop");
    rig.start("belfry-ring", "--command", "backup", "--kind", "failed").fail(1);
    quietAgent();
    Await.until("the entry", () -> statusLine().startsWith("backup failed"));
  }

  @Test
  void guidesBarsShowANameAsText() {
    quietAgent();
    rig.write(".tmux.conf", Guide.after("waiting.md", "For **tmux**"));
    rig.write(".config/i3blocks/config", Guide.after("waiting.md", "For **i3blocks**"));
    rig.run("belfry-ring", "--command", "#(touch x)#[bg=red]<b>", "--kind", "failed");
    String shown = "__touch x___bg_red__b_ failed in";
    rig.start("i3blocks").await(shown);
    new TmuxServer(rig).run("new-session", "-d");
    rig.start(
            "TERM=xterm",
            "script",
            "-qfc",
            "stty cols 150 rows 9; tmux -S tmux.sock attach",
            "/dev/null")
        .await(shown);
    assertThat(rig.home.resolve("x")).doesNotExist();
  }

  @Test
  void statusNamesTheFlagsThatAreOn() {
    rig.write(".config/belfry/xbelld.conf", "signatures\n+typing\n");
    rig.write(".config/belfry/soundd.conf", "quiet-in-calls\n");
    quietAgent("-remind", "2m");
    assertThat(rig.run("bellctl", "status"))
        .containsPattern("flags .*-signatures \\+typing -remind 2m\n")
        .containsPattern("options .*--quiet-in-calls");
  }

  private void startInTmux() {
    quietAgent();
    tmux = new TmuxServer(rig);
    tmux.run("new-session", "-d", "-s", "work", "sleep 600");
    showXterm("here", "tmux -S tmux.sock attach");
    Await.until("the client", () -> !tmux.shownPane().isEmpty());
  }

  private void showXterm(String title, String command) {
    rig.start("xterm", "-T", title, "-e", command);
    focus(title);
  }

  private void focus(String title) {
    rig.run(
        "xdotool",
        "search",
        "--sync",
        "--onlyvisible",
        "--name",
        "^" + title + "$",
        "windowfocus",
        "--sync");
  }

  /** The status line counts the entries, so each new one changes it. */
  private void ringInNewWindow(String command, String kind) {
    String before = statusLine();
    tmux.run(
        "new-window",
        "-d",
        "belfry-ring --command " + command + " --kind " + kind + "; exec sleep 600");
    Await.until(command + " to wait", () -> !statusLine().equals(before));
  }

  private void awaitNobody() {
    Await.until(() -> "an empty line, not " + statusLine(), () -> statusLine().isEmpty());
  }

  private String statusLine() {
    return Text.read(rig.home.resolve("run/belfry/waiting"));
  }
}
