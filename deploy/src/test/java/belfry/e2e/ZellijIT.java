package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Text;
import belfry.rig.Await;
import belfry.rig.Rig;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** zellij 0.43, which tells where its clients are but cannot go to a pane. */
@Tag("conda")
class ZellijIT extends EndToEnd {
  private static final String ZELLIJ = Rig.TOOLS.resolve("bin/zellij").toString();

  @Alone
  @Test
  void hiddenPaneOfARenamedSessionWaitsUntilTheUserTurnsToIt() {
    quietAgent();
    startZellij();
    rig.run(ZELLIJ, "-s", "first", "action", "rename-session", "work");
    Await.until("the new name", () -> rig.run(ZELLIJ, "ls", "-s").contains("work"));
    poke("build");
    assertThat(fields(entry(1), "place", "title")).containsExactly("zellij work", "here");
    Await.until("the job", () -> !statusLine().isEmpty());
    Await.until(
        "the pane's name",
        () ->
            rig.start("bellctl", "focus")
                .fail(1)
                .endsWith("in zellij work, go to the pane \"build\" of the tab \"back\"\n"));
    assertThat(rig.run("xdotool", "getwindowfocus", "getwindowname")).isEqualTo("here\n");
    rig.start(List.of(ZELLIJ, "-s", "work", "action"), "go-to-tab", "2").succeed();
    Await.until("the job to go", () -> statusLine().isEmpty());
  }

  private void startZellij() {
    rig.run("mkfifo", "build.fifo");
    String build =
        script("build", "read -r _ <build.fifo; belfry-ring --kind failed; exec sleep 600");
    rig.write(".config/zellij/config.kdl", "show_startup_tips false\nshow_release_notes false\n");
    rig.write(
        ".config/zellij/layouts/default.kdl",
        """
        layout {
          tab name="front" focus=true { pane; }
          tab name="back" { pane name="build" command="%s"; }
        }
        """
            .formatted(build));
    rig.environment.put("TMPDIR", rig.home.toString());
    rig.environment.put("SHELL", "/bin/sh");
    rig.start("xterm", "-T", "here", "-xrm", "*allowTitleOps: false", "-e", ZELLIJ, "-s", "first");
    // The server leaves its client's process tree, so the rig would not end it.
    rig.own(() -> rig.start(ZELLIJ, "kill-all-sessions", "--yes").status());
    Await.until(
        "zellij",
        () ->
            rig.start("timeout", "2", ZELLIJ, "-s", "first", "action", "list-clients")
                .fullOutput()
                .contains("terminal_"));
  }

  private String statusLine() {
    return Text.read(rig.home.resolve("run/belfry/waiting"));
  }
}
