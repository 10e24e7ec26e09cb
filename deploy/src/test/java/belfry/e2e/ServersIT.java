package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Machines;
import belfry.rig.Rig;
import belfry.rig.XlibClient;
import belfry.rig.XtrapProxy;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other X servers, other transports, and other ways of watching requests. */
@Tag("slow")
class ServersIT extends EndToEnd {
  private final String display = ":" + (Rig.freePort() - 6000);

  @ParameterizedTest
  @CsvSource({
    "Xephyr -noreset,XKB and RECORD",
    "Xtigervnc -rfbport -1 -SecurityTypes None -nolisten tcp,XKB and RECORD",
    "nxagent -ac -noreset -nolisten tcp,XKB and RECORD",
    "nxagent -ac -noreset -nolisten tcp -kb,RECORD"
  })
  void coreBellIsAttributedOn(String server, String source) {
    rig.xvfb();
    rig.start(List.of(server.split(" ")), display);
    Await.until(server, () -> rig.start("xdpyinfo", "-display", display).status() == 0);
    rig.environment.put("DISPLAY", display);
    assertBellsAreAttributed(source);
  }

  @Test
  void doctorSaysThatNxagentCannotNameAProgramWithNoWindow() {
    rig.xvfb();
    rig.start("nxagent", "-ac", "-noreset", "-nolisten", "tcp", display);
    Await.until("nxagent", () -> rig.start("xdpyinfo", "-display", display).status() == 0);
    rig.environment.put("DISPLAY", display);
    Child agent = quietAgent();
    rig.client().bell(0);
    agent.await("an unknown program");
    assertThat(rig.start("bellctl", "doctor").fail(1))
        .contains("FAIL  the server lacks X-Resource 1.2");
  }

  @Test
  void worksOverTcpWithACookie() {
    Machines machines = new Machines(rig);
    String remote = Machines.WORKSTATION + display;
    rig.environment.put("XAUTHORITY", rig.home.resolve("cookies").toString());
    rig.run("xauth", "add", remote, ".", "00112233445566778899aabbccddeeff");
    rig.start(
        machines.workstation,
        "Xvfb",
        display,
        "-noreset",
        "-auth",
        "cookies",
        "-listen",
        "tcp",
        "-nolisten",
        "unix",
        "-nolisten",
        "local");
    rig.environment.put("DISPLAY", remote);
    Await.until("Xvfb", () -> rig.start(machines.thinClient, "xdpyinfo").status() == 0);
    assertThat(rig.start(machines.thinClient, "XAUTHORITY=/dev/null", "xbelld").fail(1))
        .contains("refused us");

    Child agent = rig.xbelld(machines.thinClient, "-output", "null");
    rig.start(machines.thinClient, "xmessage", "hello");
    String window =
        rig.start(machines.thinClient, "xdotool", "search", "--sync", "--class", "Xmessage")
            .succeed()
            .strip();
    rig.start(machines.thinClient, "xkbbell", "-w", window).succeed();

    agent.await("Xmessage (").await("played");
  }

  @ParameterizedTest
  @CsvSource({
    "RECORD,auto,XKB and DEC-XTRAP",
    "RECORD XKEYBOARD,auto,DEC-XTRAP",
    "nothing,xtrap,XKB and DEC-XTRAP"
  })
  void xtrapServesWhereItMustOrIsAskedTo(String hidden, String forced, String source) {
    rig.xvfb();
    rig.environment.put(
        "DISPLAY", rig.own(new XtrapProxy(rig.display(), hidden.split(" "))).display());
    assertBellsAreAttributed(source, "-source", forced);
  }

  @Test
  void sourceThatTheServerLacksIsRefused() {
    rig.xvfb();
    assertThat(rig.start("xbelld", "-source", "xtrap").fail(1))
        .contains("has no DEC-XTRAP extension");
  }

  private void assertBellsAreAttributed(String source, String... flags) {
    XlibClient first = rig.client("First");
    XlibClient second = rig.client("Second");
    Child agent = quietAgent(flags).await("through " + source);
    rig.run("xset", "b", "40");
    first.bell(50);
    agent.await("rang at 70%: played");
    second.bell(-50);
    agent.await("rang at 20%: played");
    assertThat(agent.output())
        .containsPattern("First .* at 70%")
        .containsPattern("Second .* at 20%");
    assertThat(agent.count(" rang ")).isEqualTo(2);
  }
}
