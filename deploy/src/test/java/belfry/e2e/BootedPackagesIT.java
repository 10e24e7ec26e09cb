package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.BootedLan.Debian;
import belfry.rig.BootedMachine;
import belfry.rig.Rig;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The life of the packages under systemd, by their page of the manual. */
class BootedPackagesIT extends Booted {
  private static final String PAGE = "packages.md";

  @ParameterizedTest
  @EnumSource
  void deskWorksFromTheReadmeToTheRemoval(Debian debian) {
    BootedMachine desk = boot(debian.fresh(), "desk", 1);
    desk.give(packagesOf(Rig.DIST));
    desk.plugInACard("/home/user/card.raw");
    assertThat(desk.run("yes | {\n" + Guide.inReadme("## Start") + "}"))
        .contains("This is done", "This is attention")
        .doesNotContain("No sound could be played");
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
    assertThat(speaker.run("exec 2>&1\n" + Guide.after(PAGE, "## Remove")))
        .doesNotContain("dpkg: warning");
    assertThat(
            speaker.run(
                "ss -Hltn; systemctl list-units -q --all 'belfry*'; sudo find /etc /usr /var -name '*belfry*' -not -path '/var/tmp/*'"))
        .isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void enrolmentThatIsDisabledStaysSoThroughAnUpgrade(Debian debian) {
    BootedMachine pc = boot(clientImage(debian), "pc1", 2);
    String atBoot = "systemctl list-dependencies --plain multi-user.target";
    assertThat(pc.run(atBoot)).contains("belfry-enrol");
    pc.run("sudo systemctl disable belfry-enrol; sudo dpkg -i belfry-agent_*.deb");
    assertThat(pc.run(atBoot)).doesNotContain("belfry-enrol");
  }

  @Test
  void unitReloadsOnASystemWithNoKillProgram() {
    BootedMachine speaker = speaker(OLDEST);
    speaker.run(
        "test ! -e /bin/kill; echo 'volume = 37' | sudo tee -a /etc/belfry/soundd.conf; sudo systemctl reload belfry-speaker");
    speaker.await("sudo bellctl status | grep 'volume 37'");
  }

  @Test
  void removalKeepsTheRoomForALaterInstall() {
    BootedMachine speaker = speaker(OLDEST);
    BootedMachine pc = paired(OLDEST, token(speaker), "pc1");
    speaker.run("sudo apt remove belfry-soundd");
    assertThat(speaker.run("ss -Hltn")).isEmpty();
    speaker.run("sudo apt install ./belfry-soundd_*.deb");
    pc.await("bellctl ring");
    speaker.nextSound(95).assertPitch(900);
  }

  @Test
  void restoredSpeakerNeedsNoNewPairing() {
    BootedMachine old = speaker(OLDEST);
    BootedMachine pc = paired(OLDEST, token(old), "pc1");
    pc.run(DESKTOP);
    assertDesktopRings(pc, old);
    old.run("sudo rm /var/lib/belfry/card.raw\n" + Guide.after(PAGE, "## Back up"));
    Path backup = old.take("speaker.tgz");
    old.shutDown();

    BootedMachine fresh = boot(speakerImage(OLDEST), "spare", 3);
    fresh.run(
        "sudo systemctl disable --now belfry-speaker; sudo rm -r /var/lib/belfry /etc/belfry/soundd.conf");
    fresh.plugInACard();
    fresh.give(backup);
    fresh.run(Guide.after(PAGE, "On the new machine"));
    assertDesktopRings(pc, fresh);
    assertThat(fresh.run("sudo bellctl history --agent pc1")).hasLineCount(2);
  }

  /** The later version is a renumbered copy, which is enough to run the maintainer scripts. */
  @ParameterizedTest
  @EnumSource
  void upgradeRestartsTheUnitsWithTheirRoom(Debian debian) {
    BootedMachine speaker = speaker(debian);
    token(speaker);
    speaker.run(
        """
        sudo bellctl pair --system 10.79.0.1 --token fleet.token
        systemctl --user daemon-reload
        systemctl --user start soundd
        """
            + DESKTOP);
    String pids =
        "systemctl show -P MainPID belfry-speaker; systemctl --user show -P MainPID soundd";
    List<String> before = speaker.run(pids).lines().toList();
    speaker.run(
        """
        for package in ./belfry-*.deb; do
          dpkg-deb -R "$package" unpacked
          sed -i -E '/^Version:/s/$/+1/; s/(belfry-agent \\(= [^)]*)/\\1+1/' unpacked/DEBIAN/control
          dpkg-deb --root-owner-group -Znone -b unpacked "$package"
          rm -r unpacked
        done
        """);

    speaker.run(Guide.after(PAGE, "## Upgrade"));

    assertThat(before).doesNotContain("0");
    assertThat(speaker.run(pids).lines())
        .hasSize(2)
        .doesNotContain("0")
        .doesNotContainAnyElementsOf(before);
    assertThat(
            speaker.run(
                "sudo bellctl invitations; systemctl show -p NeedDaemonReload belfry-speaker; sudo dpkg --verify belfry-agent"))
        .contains("  token", "NeedDaemonReload=no")
        .doesNotContain("missing");
    assertDesktopRings(speaker, speaker);
  }
}
