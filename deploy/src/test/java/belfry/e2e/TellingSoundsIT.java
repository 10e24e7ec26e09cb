package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.bell.BellWords;
import belfry.rig.Child;
import belfry.rig.ControlClient;
import belfry.rig.Heard;
import belfry.rig.RawAgent;
import belfry.rig.WavListener;
import belfry.v1.BellEvent;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Sounds that depend on what the agent finds out. TellingSoundsTest judges the rest. */
@Tag("slow")
class TellingSoundsIT extends EndToEnd {

  private final WavListener speaker = new WavListener(rig.home.resolve("heard.wav"));

  @Test
  void builtInSoundsHaveNamesWithNoTheme() {
    rig.tone("default.wav", 500, 100);
    rig.write(".config/belfry/rules.cf", "Bell(command=irssi) sound \"attention\"\n");
    agent();
    rig.run("bellctl", "assign", "make", "bell");
    speaker.next().assertPitch(880);
    ring("make", "done").assertPitch(880);
    ring("irssi", "done").assertPitch(1568);
    rig.run("belfry-ring", "--sound", "bell");
    speaker.next().assertPitch(880);
    assertThat(rig.run("bellctl", "sounds"))
        .containsPattern("bell +built-in +make\n")
        .containsPattern("attention +built-in +attention, rules.cf:1");
  }

  @Test
  void unassignBringsBackTheUsersOwnFile() {
    rig.tone("make.failed.wav", 500, 100);
    rig.tone("../oops.wav", 700, 100);
    agent();
    assertThat(rig.run("bellctl", "assign", "make failed", "oops.wav"))
        .contains("no bell from \"make\" has been seen");
    speaker.next().assertPitch(700);
    ring("make", "failed").assertPitch(700);
    assertThat(rig.run("bellctl", "sounds")).containsPattern("make.failed +plays oops.wav");
    rig.run("bellctl", "unassign", "make.failed");
    ring("make", "failed").assertPitch(500);
  }

  @Test
  void tryingADamagedFilePlaysNoOther() {
    rig.tone("good.wav", 700, 100);
    rig.write(rig.sounds.resolve("bad.wav").toString(), "no sound");
    agent();
    assertThat(rig.start("bellctl", "ring", "--sound", "bad").fail(1))
        .contains("cannot play", "bad.wav");
    rig.run("bellctl", "ring", "--sound", "good");
    speaker.next().assertPitch(700);
  }

  @Test
  void tuneIsTheSameInEveryProject() {
    for (String file :
        List.of(".git/HEAD", "web/.git/HEAD", "web/src/a", "api/.git", "api/src/a")) {
      rig.write(file, "");
    }
    agent("-signatures");
    Heard web = ringIn("web");
    assertThat(ringIn("web/src").left()).isEqualTo(web.left());
    assertThat(ringIn("api/src").left()).isEqualTo(web.left());
    entry(3);
    assertThat(projects()).containsExactly("web", "web", "api");
    assertThat(fields(entry(2), "dir")).containsExactly("src");
  }

  @Alone
  @Test
  void terminalsBellHasItsProject() {
    rig.write("web/.git/HEAD", "");
    rig.write("web/src/a", "");
    agent("-signatures");
    rig.start("-C", "web/src", "xterm", "-e", ringer("build"));
    poke("build");
    entry(1);
    assertThat(projects()).containsExactly("web");
  }

  @Test
  void farBellHasOnlyTheProjectThatItNames() {
    rig.write("web/.git/HEAD", "");
    String dir = rig.write("web/src/a", "").getParent().toString();
    agent("-signatures");
    Path socket = rig.home.resolve("run/belfry/agent.ring");
    RawAgent far = rig.own(RawAgent.plain("unix:" + socket, "tower"));
    BellEvent.Builder make = BellEvent.newBuilder().setAgentHost("tower").setCommand("make");
    far.ring(make.clone().setDir("/far/web"));
    speaker.next();
    far.ring(make.clone().setDir("/far/web/src").setProject("web"));
    speaker.next();
    far.ring(make.clone().setDir(dir));
    entry(3);
    assertThat(projects()).containsExactly("web", "web", "src");
  }

  private List<String> projects() {
    return ControlClient.ofSeat(rig).history().stream()
        .map(entry -> BellWords.project(entry.getBell()))
        .toList();
  }

  private Heard ringIn(String dir) {
    rig.run("-C", dir, "belfry-ring", "--", "true");
    return speaker.next();
  }

  private Child agent(String... flags) {
    rig.xvfb();
    return rig.xbelld(
        Stream.concat(Stream.of("-output", speaker.output(), "-volume", "100"), Stream.of(flags))
            .toArray(String[]::new));
  }

  private Heard ring(String command, String kind) {
    rig.run("belfry-ring", "--command", command, "--kind", kind);
    return speaker.next();
  }
}
