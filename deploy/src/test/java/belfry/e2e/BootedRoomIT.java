package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.BootedLan.Debian;
import belfry.rig.BootedLan.Image;
import belfry.rig.BootedMachine;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The life of a room, by the network guide, under systemd. */
class BootedRoomIT extends Booted {
  @ParameterizedTest
  @EnumSource
  void guideWorksWordForWord(Debian debian) {
    BootedMachine speaker = speaker(debian);
    BootedMachine pc = paired(debian, token(speaker), "pc1");
    assertThat(pc.run(Guide.after(GUIDE, "**3. Try it,**")))
        .contains("10.79.0.1", "played")
        .doesNotContain("fe80");
    speaker.nextSound(95).assertPitch(900);
    pc.run(DESKTOP);
    assertDesktopRings(pc, speaker);

    speaker.give(rig.tone("../chime.wav", 1400, 100));
    assertThat(speaker.run(Guide.after(GUIDE, "**4. Run it,**")))
        .contains("10.79.0.2", "[pc1]", "window-seat")
        .doesNotContain("fe80");
    speaker.nextSound(95).assertPitch(1400);
    assertThat(speaker.run("sudo ls /var/lib/belfry/.xbells/window-seat"))
        .isEqualTo("default.wav\n");
    pc.start("bellctl ring").fail(1);
  }

  @Test
  void loginThatBeganBeforeThePairingRings() {
    BootedMachine pc = boot(clientImage(OLDEST), "pc1", 2);
    pc.run(DESKTOP);
    // With no socket to take it, a bell goes to the terminal. The socket is named, or the news
    // would wait for it, and might sound after the pairing.
    String ring = "BELFRY_SOCKET=$XDG_RUNTIME_DIR/belfry/agent.ring belfry-ring -- true";
    assertThat(pc.run(ON_DESKTOP + "script -qc '" + ring + "' /dev/null")).contains("\007");
    BootedMachine speaker = speaker(OLDEST);
    pc.give(token(speaker));
    pc.run(Guide.after(GUIDE, "**2. Each machine.**"));
    assertDesktopRings(pc, speaker);
    pc.run(ON_DESKTOP + "belfry-ring");
    speaker.nextSound(95).assertPitch(900);
  }

  @Test
  void loginOnACloneThatBootedBeforeTheSpeakerRings() {
    BootedMachine first = speaker(OLDEST);
    Image clone = imageWith(token(first));
    first.run("sudo systemctl stop belfry-speaker");
    BootedMachine pc = boot(clone, "pc2", 2);
    pc.run(DESKTOP);
    assertThat(cureOf(pc, ON_DESKTOP + "bellctl doctor", "enrolment")).contains("belfry-enrol");
    first.run("sudo systemctl start belfry-speaker");
    assertDesktopRings(pc, first);
  }

  @Test
  void revokedMachineIsCuredUnderItsOwnName() {
    BootedMachine speaker = speaker(OLDEST);
    BootedMachine pc = paired(OLDEST, token(speaker), "pc1");
    pc.run(DESKTOP);
    speaker.run("sudo bellctl revoke pc1");
    String cure = cureOf(pc, ON_DESKTOP + "bellctl doctor", "daemon");
    String code = json(speaker.run("sudo bellctl pair --json")).get(0).get("code").getAsString();
    assertThat(pc.start("bellctl pair " + code).fail(1)).contains("--system");
    assertThat(pc.run(cure.replaceFirst("CODE", code))).contains("Paired as pc1.");
    assertDesktopRings(pc, speaker);
  }

  @Test
  void revokedCloneEnrolsAgainOnlyWithAFreshToken() {
    BootedMachine speaker = speaker(OLDEST);
    BootedMachine pc = boot(imageWith(token(speaker)), "pc2", 2);
    pc.await("bellctl ring");
    speaker.run("sudo bellctl revoke pc2");
    pc.run("sudo systemctl restart --wait belfry-enrol");
    pc.start("bellctl ring").fail(1);
    pc.give(token(speaker));
    pc.run(Guide.after(GUIDE, "For a clone, put the new token"));
    pc.await("bellctl ring");
    assertThat(names(speaker)).containsExactly("pc2");
  }

  @Test
  void reimagedMachineTakesOverItsOldRecord() {
    BootedMachine speaker = speaker(OLDEST);
    Image clone = imageWith(token(speaker));
    try (BootedMachine before = boot(clone, "pc2", 2)) {
      before.await("bellctl ring");
    }
    speaker.run("sudo bellctl mute --agent pc2");
    BootedMachine after = boot(clone, "pc2", 3);
    after.await("bellctl ring");
    assertThat(names(speaker)).containsExactlyInAnyOrder("pc2", "pc2-2");
    speaker.run(Guide.after(GUIDE, "A re-imaged `pc2`"));
    assertThat(names(speaker)).containsExactly("pc2");
    assertThat(after.start("bellctl ring").fullOutput()).contains("muted");
    assertThat(speaker.run("sudo bellctl doctor")).contains("pc2 is muted");
  }

  private Image imageWith(Path token) {
    BootedMachine master = boot(clientImage(OLDEST), "image", 99);
    master.give(token);
    master.run(Guide.after(GUIDE, "For a disk image"));
    return master.shutDown();
  }

  private static List<String> names(BootedMachine speaker) {
    return json(speaker.run("sudo bellctl agents --json")).stream()
        .map(agent -> agent.get("name").getAsString())
        .toList();
  }
}
