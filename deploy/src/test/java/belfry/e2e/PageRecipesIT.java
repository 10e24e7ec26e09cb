package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Text;
import belfry.rig.BootedLan;
import belfry.rig.Browser;
import belfry.rig.Child;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The guide's recipes, as they are written. The far machine has a network of its own, which only
 * ssh reaches.
 */
@Tag("browser")
@Alone
class PageRecipesIT extends WithPage {
  private final Child network =
      rig.start("unshare", "-Urn", "sh", "-c", "ip link set lo up; echo made; exec sleep 3600")
          .await("made");
  private final List<String> far =
      List.of("nsenter", "-t", Long.toString(network.pid()), "-U", "-n", "--preserve-credentials");

  @Test
  void laptopHearsAMachineWithNoCard() {
    rig.tone("failed.wav", 400, 100);
    rig.own(() -> rig.start("bellctl", "stop").status());
    listenBy("## On a laptop");
    rig.start("belfry-ring", "--", "false").fail(1);
    laptopSpeaker.next().assertTone(400, DEFAULT_LEVEL, 100);
  }

  @Test
  void vncSessionGetsEachProgramsOwnSound() {
    rig.tone("XTerm.wav", 900, 100);
    rig.xServer(
        List.of(
            "Xtigervnc",
            "-displayfd",
            "1",
            "-rfbport",
            "-1",
            "-rfbunixpath",
            rig.home + "/vnc",
            "-SecurityTypes",
            "None"));
    Child agent = rig.xbelld(far, "-standby");
    Browser page = listenBy("## In a VNC session");
    ringXterm();
    laptopSpeaker.next().assertTone(900, DEFAULT_LEVEL, 100);
    page.click("Stop listening");
    page.await("Click Listen");
    ringXterm();
    assertThat(agent.await("played the viewer's bell").count("viewer's bell")).isOne();
  }

  private Browser listenBy(String recipe) {
    List<String> said =
        rig.start(far, "sh", "-ec", Guide.after("web.md", recipe))
            .succeed()
            .lines()
            .map(String::strip)
            .toList();
    String ssh = String.join(" ", laptop.ssh());
    String inFarNetwork = String.join(" ", BootedLan.AS_ROOT) + " nsenter -n -t " + network.pid();
    laptop.write(
        "ssh_config",
        Text.read(laptop.home.resolve("ssh_config"))
            .replace("ProxyCommand", "ProxyCommand " + inFarNetwork));
    laptop
        .start("sh", "-c", "ssh() { exec " + ssh + " -v \"$@\"; }; " + lineOf(said, "ssh "))
        .await("Entering interactive session");
    return chromium().listen(lineOf(said, "http"));
  }

  private static String lineOf(List<String> lines, String start) {
    return lines.stream().filter(line -> line.startsWith(start)).findFirst().orElseThrow();
  }
}
