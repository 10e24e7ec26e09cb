package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Text;
import belfry.rig.Child;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Setup loses nothing on a full disk or beside another run, and its undo leaves nothing behind. */
class SetupSafetyIT extends EndToEnd {
  @Test
  void fullDiskLeavesAFileWithTwoLinksWhole() {
    // The file ends just short of a block, so our hooks need another.
    rig.write("before", "{\n  \"key\": \"" + "x".repeat(4000) + "\"\n}\n");
    String script =
        """
        mkdir .claude; mount -t tmpfs -o size=16k none .claude
        cp before .claude/settings.json; ln .claude/settings.json .claude/second
        ! cat /dev/zero >.claude/filler 2>/dev/null
        bellctl setup --yes claude
        cmp before .claude/second
        """;
    assertThat(rig.run("unshare", "-Urm", "sh", "-ec", script))
        .contains("Left alone", "No space left");
  }

  @Test
  void undoNeedsNoRoomAfterASetupThatHadNone() {
    // The one free block goes to the receipts, which then cannot be written again.
    String script =
        """
        mkdir small; mount -t tmpfs -o size=4k none small
        export HOME=$PWD/small; unset XDG_STATE_HOME XDG_CONFIG_HOME
        bellctl setup --yes zsh || true
        bellctl setup --undo
        test ! -e small/.zshrc
        """;
    assertThat(rig.run("unshare", "-Urm", "sh", "-ec", script))
        .contains("No space left", "nothing of setup's to remove");
  }

  @Test
  void speechIsOfferedOnlyWhereNoSpeakerIsShared() {
    assertThat(rig.run("bellctl", "setup", "--dry-run")).contains("speech: ");
    rig.write(".config/belfry/xbelld.conf", "server = auto\n");
    assertThat(rig.run("bellctl", "setup", "--dry-run")).doesNotContain("speech: ");
  }

  @Test
  void lateAnswerSpoilsNothingOfAnotherRun() {
    rig.write(".zshrc", "mine\n");
    Child waiting = rig.start("bellctl", "setup", "zsh").await("Go ahead?");
    rig.run("bellctl", "setup", "--yes", "zsh");
    waiting.send("y");
    assertThat(waiting.succeed()).contains("Already set up");

    rig.run("bellctl", "setup", "--undo");
    assertThat(Text.read(rig.home.resolve(".zshrc"))).isEqualTo("mine\n");
  }

  @Test
  void runsAtOnceAddEachBlockOnce() {
    List<Child> runs =
        Stream.generate(() -> rig.start("bellctl", "setup", "zsh", "tmux")).limit(3).toList();
    runs.forEach(run -> run.await("Go ahead?"));
    runs.forEach(run -> run.send("y"));
    runs.forEach(Child::succeed);

    assertThat(Text.read(rig.home.resolve(".zshrc"))).containsOnlyOnce("--init zsh");
    assertThat(Text.read(rig.home.resolve(".tmux.conf")))
        .containsOnlyOnce("alert-bell")
        .containsOnlyOnce("bind B");
    rig.run("bellctl", "setup", "--undo");
    assertThat(rig.home.resolve(".tmux.conf")).doesNotExist();
  }

  @Test
  void undoStopsOnlyAnAgentThatSetupStarted() {
    rig.write(".config/belfry/xbelld.conf", "output = null\n");
    rig.run("bellctl", "setup", "--yes");
    assertThat(rig.run("bellctl", "setup", "--undo")).contains("Stopped the agent");
    rig.start("bellctl", "status").fail(1);

    Child own = rig.xbelld("-nodisplay");
    rig.run("bellctl", "setup", "--yes");
    assertThat(rig.run("bellctl", "setup", "--undo")).contains("still running");
    assertThat(own.isAlive()).isTrue();
  }
}
