package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.BootedLan.Debian;
import belfry.rig.BootedMachine;
import belfry.rig.Rig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The doctor beside units, system accounts and the sound server of each Debian. */
class BootedDoctorIT extends Booted {
  @Test
  void speakerWithNoCardIsNotSentToASoundServer() {
    BootedMachine speaker = boot(speakerImage(OLDEST), "speaker", 1);
    String cure = cureOf(speaker, "sudo DISPLAY=:7 bellctl doctor", "speaker");
    assertThat(cure).contains("asound.conf").doesNotContain("pipewire", "--user");
    speaker.plugInACard();
    speaker.run(cure + "\nsudo bellctl doctor");
  }

  @ParameterizedTest
  @EnumSource
  void newcomerIsLedFromTheInstallToASound(Debian debian) {
    BootedMachine desk = boot(debian.fresh(), "desk", 1);
    desk.give(packagesOf(Rig.DIST));
    desk.run("sudo apt install ./belfry-*.deb");
    String before = desk.start("bellctl doctor").fail(1);
    assertThat(before).contains("run: bellctl setup").containsOnlyOnce("FAIL");

    desk.start("bellctl setup --yes").status();
    String mute = desk.start("bellctl doctor").fail(1);
    assertThat(mute)
        .contains(".bashrc works", "no sound server", "apt install pipewire-pulse")
        .doesNotContain("bellctl setup");

    desk.plugInACard("/home/user/card.raw");
    desk.await("bellctl doctor");
  }

  @Test
  void failedSpeakerIsNamedWithItsReason() {
    BootedMachine speaker = speaker(OLDEST);
    speaker
        .start(
            "echo 'volume = loud' | sudo tee -a /etc/belfry/soundd.conf; sudo systemctl restart belfry-speaker")
        .fail(1);
    assertThat(speaker.start("sudo bellctl doctor").fail(1))
        .contains("soundd.conf:", "loud")
        .doesNotContain("DISPLAY");
    String cure = cureOf(speaker, "bellctl doctor", "service");
    speaker.run("sudo sed -i /loud/d /etc/belfry/soundd.conf\n" + cure + "\nsudo bellctl doctor");
  }

  @Test
  void userWithoutSudoIsToldToUseIt() {
    BootedMachine speaker = speaker(OLDEST);
    assertThat(speaker.start("bellctl agents").fail(1)).contains("sudo");
    assertThat(speaker.run("bellctl doctor")).contains("sudo bellctl doctor");
  }

  @Test
  void speakersCuresRunAsTheyArePrinted() {
    BootedMachine speaker = speaker(OLDEST);
    speaker.run("sudo bellctl volume 0; sudo touch /etc/belfry/rules.cf");
    speaker.run(cureOf(speaker, "sudo bellctl doctor", "speaker") + "\nsudo bellctl doctor");
  }

  @Test
  void thinClientWithNoSpeakerIsToldHowToGetOne() {
    BootedMachine pc = boot(clientImage(OLDEST), "pc1", 2);
    pc.run(DESKTOP + "bellctl stop");
    assertThat(pc.start(ON_DESKTOP + "bellctl doctor").fail(1))
        .contains("install belfry-soundd", "bellctl pair")
        .doesNotContain("run: xbelld");
  }

  @Test
  void newAddressThatAReloadCannotOpenIsCuredByARestart() {
    BootedMachine speaker = speaker(OLDEST);
    speaker.run(
        "printf 'output = alsa\\n' | sudo tee -a /etc/belfry/soundd.conf; sudo systemctl restart belfry-speaker; sudo bellctl reload; sudo bellctl doctor");
    speaker.run(
        "echo 'metrics = 127.0.0.1' | sudo tee -a /etc/belfry/soundd.conf; sudo bellctl reload");
    speaker.run(cureOf(speaker, "sudo bellctl doctor", "speaker"));
    assertThat(speaker.run("curl -s 127.0.0.1:16008/metrics")).contains("belfry_");
  }

  @ParameterizedTest
  @EnumSource
  void pipeWiresOwnBellIsCuredAtOnce(Debian debian) {
    BootedMachine pc = boot(clientImage(debian), "pc1", 2);
    pc.run(
        "sudo apt install pipewire libpipewire-0.3-modules-x11; echo 'volume = 0' | sudo tee -a /etc/belfry/xbelld.conf\n"
            + DESKTOP
            + "systemctl --user daemon-reload; systemctl --user import-environment DISPLAY; systemctl --user restart pipewire");
    pc.await("pw-cli ls Module | grep x11-bell");
    pc.run(cureOf(pc, ON_DESKTOP + "bellctl doctor", "handlers"));
    assertThat(pc.run("pw-cli ls Module")).contains("protocol-native").doesNotContain("x11-bell");
    pc.run(ON_DESKTOP + "bellctl doctor");
  }
}
