package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.BootedLan.Debian;
import belfry.rig.BootedMachine;
import belfry.rig.Release;
import belfry.rig.Rig;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The life of the packages under systemd, by their page of the manual. */
class BootedPackagesIT extends Booted {
  private static final String PAGE = "packages.md";

  @ParameterizedTest
  @EnumSource
  void readmeTakesAFreshMachineToSoundAndItsHooksOutliveTheRemoval(Debian debian) {
    BootedMachine desk = boot(debian.fresh(), "desk", 1);
    desk.give(packagesOf(Rig.DIST));
    desk.plugInACard("/home/user/card.raw");
    assertThat(desk.run("yes | {\n" + Guide.inReadme("## Start") + "}"))
        .contains("This is done: played", "This is attention: played");
    assertThat(desk.nextSound(450).peak()).isGreaterThan(0.01);
    desk.run("bellctl stop\n" + Guide.after(PAGE, "## Remove"));
    assertThat(desk.run("grep -c belfry-ring .bashrc; bash -ic true 2>&1 </dev/null"))
        .startsWith("1")
        .doesNotContain("belfry");
  }

  @ParameterizedTest
  @EnumSource
  void purgeLeavesNothing(Debian debian) {
    BootedMachine speaker = speaker(debian);
    token(speaker);
    speaker.run(
        "sudo install -m 600 fleet.token /etc/belfry; sudo systemctl start --wait belfry-enrol; ls /var/lib/belfry-agent/agent.key");
    assertThat(speaker.run("ss -Hltn")).contains("16007");
    speaker.run(Guide.after(PAGE, "## Remove"));
    assertThat(
            speaker.run(
                "ss -Hltn; systemctl list-units -q --all 'belfry*'; sudo find /etc /usr /var -name '*belfry*' -not -path '/var/tmp/*'"))
        .isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void removalKeepsTheRoomForALaterInstall(Debian debian) {
    BootedMachine speaker = speaker(debian);
    BootedMachine pc = paired(debian, token(speaker), "pc1");
    speaker.run("sudo apt remove belfry-soundd");
    assertThat(speaker.run("ss -Hltn")).isEmpty();
    speaker.run("sudo apt install ./belfry-soundd_*.deb");
    pc.await("bellctl ring");
    speaker.nextSound(95).assertPitch(900);
  }

  @ParameterizedTest
  @EnumSource
  void restoredSpeakerNeedsNoNewPairing(Debian debian) {
    BootedMachine old = speaker(debian);
    BootedMachine pc = paired(debian, token(old), "pc1");
    pc.run(DESKTOP);
    assertDesktopRings(pc, old);
    old.run("sudo rm /var/lib/belfry/card.raw\n" + Guide.after(PAGE, "## Back up"));
    Path backup = old.take("speaker.tgz");
    old.shutDown();

    BootedMachine fresh = boot(speakerImage(debian), "spare", 3);
    fresh.run(
        "sudo systemctl disable --now belfry-speaker; sudo rm -r /var/lib/belfry /etc/belfry/soundd.conf");
    fresh.plugInACard();
    fresh.give(backup);
    fresh.run(Guide.after(PAGE, "On the new machine"));
    assertDesktopRings(pc, fresh);
    assertThat(fresh.run("sudo bellctl history --agent pc1")).hasLineCount(2);
  }

  @ParameterizedTest
  @CsvSource({"BOOKWORM,SECOND", "TRIXIE,SECOND"})
  void upgradeRestartsTheUnitsAndKeepsTheRoom(Debian debian, Release release) {
    BootedMachine speaker = boot(debian.fresh(), "speaker", 1);
    speaker.give(packagesOf(release.tree()));
    speaker.plugInACard();
    speaker.give(rig.tone("../tone.wav", 900, 100));
    speaker.run(
        Guide.after(GUIDE, "**1. The speaker.**")
            + """
            sudo install -o belfry -d /var/lib/belfry/.xbells
            sudo install -m 644 tone.wav /var/lib/belfry/.xbells/default.wav
            sudo -u belfry bellctl pair --token /var/lib/belfry/fleet.token
            sudo bellctl pair --system 10.79.0.1 --token /var/lib/belfry/fleet.token
            systemctl --user daemon-reload
            systemctl --user start soundd
            rm ./*.deb
            """
            + DESKTOP);
    speaker.give(packagesOf(Rig.DIST));
    speaker.run(Guide.after(PAGE, "## Upgrade"));

    assertThat(
            speaker.run(
                "sudo bellctl invitations; systemctl show -p NeedDaemonReload belfry-speaker; sudo dpkg --verify belfry-agent"))
        .contains("  token", "NeedDaemonReload=no")
        .doesNotContain("missing");
    speaker.await(ON_DESKTOP + "bellctl status | grep 'soundd at'");
    speaker.run(ON_DESKTOP + "xkbbell");
    speaker.nextSound(95).assertPitch(900);
    speaker.run(
        ON_DESKTOP + cureOf(speaker, ON_DESKTOP + "bellctl doctor", "version") + " &>/dev/null");
    assertDesktopRings(speaker, speaker);
  }
}
