package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The doctor beside a real tmux server whose settings lose bells. */
@Tag("slow")
class DoctorTmuxIT extends EndToEnd {
  private static final String HOOK =
      "set-hook -g 'alert-bell[70]' 'run-shell -b \"BELFRY_TMUX_WINDOW=#{window_id} belfry-ring --class tmux || true\"'\n";

  /** The doctor passes only if a bell has somewhere to play. */
  @BeforeEach
  void startDaemon() {
    rig.environment.put("TMUX_TMPDIR", rig.home.toString());
    rig.soundd("--output", "wav:" + rig.home.resolve("played.wav"));
  }

  @ParameterizedTest
  @CsvSource({
    "tmux, .tmux.conf",
    "tmux -L work, .config/tmux/tmux.conf",
    "tmux -S near -f own.conf, own.conf"
  })
  void globalSettingsAreCuredForGood(String command, String file) {
    List<String> tmux = List.of(command.split(" "));
    rig.write(file, "set -g bell-action none\nset -g visual-bell on\nsetw -g monitor-bell off");
    Child server = startServer(tmux);
    assertThat(cure()).contains("bell-action none", "visual-bell on", "monitor-bell off");
    assertHealthyAfterRestart(tmux, server);
    assertThat(rig.home.resolve(file)).content().contains("bell-action any");
  }

  @Test
  void settingsOfOneSessionOrWindowAreCuredForGood() {
    List<String> tmux = List.of("tmux");
    rig.write(
        ".tmux.conf",
        "new -d -s 'my work' cat\nset -t 'my work' bell-action 'other'\nsetw -t 'my work:0' monitor-bell off\n");
    Child server = startServer(tmux);
    assertThat(cure())
        .contains("bell-action other in session my work", "monitor-bell off in window my work:0");
    assertHealthyAfterRestart(tmux, server);
  }

  @Test
  void visualBellIsNoFaultBesideOurHook() {
    rig.write(".tmux.conf", HOOK + "set -g visual-bell on\n");
    startServer(List.of("tmux"));
    assertThat(rig.run("bellctl", "doctor")).contains("passes its bells on");
  }

  @Test
  void sessionsOwnHookHidesOurs() {
    rig.write(".tmux.conf", HOOK + "set -g visual-bell on\n");
    startServer(List.of("tmux"));
    rig.run("tmux", "set-hook", "-t", "main", "alert-bell", "display-message rang");
    assertThat(cure()).contains("visual-bell on");
  }

  @Test
  void serverOfAnotherHomeIsLeftAlone() {
    rig.write("other/.tmux.conf", "set -g bell-action none\n");
    startServer(List.of("HOME=" + rig.home.resolve("other"), "tmux"));
    assertThat(rig.run("bellctl", "doctor")).doesNotContain("tmux");
  }

  @Test
  void stalledServerIsNotChecked() {
    startServer(List.of("tmux")).signal("STOP");
    assertThat(rig.run("bellctl", "doctor")).containsPattern("NOTE  tmux .* could not be checked");
  }

  private void assertHealthyAfterRestart(List<String> tmux, Child server) {
    server.close();
    startServer(tmux);
    assertThat(rig.run("bellctl", "doctor")).contains("passes its bells on");
  }

  /** In the foreground, so that the rig ends it. */
  private Child startServer(List<String> tmux) {
    Child server = rig.start(tmux, "-D");
    Await.until(
        "tmux", () -> rig.start(tmux, "-N", "new", "-d", "-s", "main", "cat").status() == 0);
    return server;
  }
}
