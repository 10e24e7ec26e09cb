package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Text;
import belfry.rig.Child;
import belfry.rig.Machines;
import belfry.rig.RawPage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The page's guards that need real processes, and what the page costs while it is off. No browser
 * is needed. PageGuardsTest in the soundd module has the rest.
 */
@Tag("slow")
class PageGuardsIT extends WithPage {
  private static final String SHOW =
      "{type: show, machines: {search: '', order: name, first: 0}, assignments: {search: '', order: '', first: 0}, sounds: {search: '', order: '', first: 0}}";

  @ParameterizedTest
  @ValueSource(strings = {"soundd --verbose", "xbelld -nofork -verbose -nodisplay"})
  void offLoadsNothing(String command) {
    rig.start(List.of("BELFRY_JAVA_OPTIONS=-Xlog:class+load:file=classes"), command.split(" "))
        .await("listening");
    ring("bell");
    assertThat(rig.start("bellctl", "web").fail(1)).contains("web = 127.0.0.1");
    assertThat(Text.read(rig.home.resolve("classes"), 1 << 24))
        .contains("Playback")
        .doesNotContain("soundd.web", "websocketx", "gson");
  }

  @Test
  void secretIsInNoLog() {
    rig.environment.put("BELFRY_DEBUG", "1");
    Child daemon = serve();
    String link = link();
    open(link).next("welcome");
    String status = rig.run("bellctl", "status", "--json");
    daemon.close();
    assertThat(daemon.output() + status).doesNotContain(link.replaceFirst(".*#", ""));
  }

  @Test
  void replacingOneLinkLeavesTheOther() {
    serve();
    RawPage owner = open(link());
    String old = viewLink();
    RawPage viewer = open(old);
    viewer.next("welcome");
    rig.run("bellctl", "web", "--replace-view");
    assertThat(List.of(viewer.closeCode(), open(old).closeCode())).containsOnly(4001);
    owner.send(SHOW).next("master");
  }

  @Test
  void messageThatNoPageWouldSendLogsNoException() {
    Child daemon = serve();
    String link = link();
    for (String message :
        List.of(
            "[",
            "null",
            "{}",
            "{\"type\":\"volume\",\"machine\":\"\",\"volume\":101}",
            "x".repeat(10_000),
            "[".repeat(8000))) {
      open(link).sendAsItIs(message).closeCode();
    }
    open(link).next("welcome");
    assertThat(daemon.output()).doesNotContain("Exception");
  }

  @Test
  void offLoopbackItSpeaksTlsUnlessToldNotTo() {
    Machines machines = new Machines(rig);
    rig.write(".config/belfry/soundd.conf", "web = " + Machines.WORKSTATION + "\n");
    Child daemon = rig.soundd(machines.workstation);
    String page = Machines.WORKSTATION + ":16009/";
    assertThat(link()).startsWith("https://" + page);
    assertThat(rig.start(machines.thinClient, "curl", "-s", "http://" + page).status()).isNotZero();
    assertThat(rig.start(machines.thinClient, "curl", "-ski", "https://" + page).succeed())
        .contains("default-src 'none'", "no-referrer");
    assertThat(
            rig.start(
                    machines.thinClient,
                    "sh",
                    "-c",
                    "openssl s_client -connect "
                        + page.replace("/", "")
                        + " </dev/null | openssl x509 -noout -fingerprint -sha256")
                .succeed())
        .contains("=" + links().get("certificate").getAsString() + "\n");
    rig.write(".config/belfry/soundd.conf", "web = " + Machines.WORKSTATION + "\nplaintext\n");
    rig.run("bellctl", "reload");
    rig.start(machines.thinClient, "curl", "-sf", "http://" + page).succeed();
    daemon.await("is in plain text");
  }

  @Test
  void agentCarriesOnUntilItsTakenPortIsFree() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      rig.write(".config/belfry/soundd.conf", "web = 127.0.0.1:" + taken.getLocalPort() + "\n");
      rig.xbelld("-nodisplay", "-output", "wav:heard.wav");
      assertThat(ring("bell")).startsWith("played");
      assertThat(rig.start("bellctl", "doctor").fail(1) + rig.start("bellctl", "web").fail(1))
          .containsSubsequence("already in use", "already in use");
    }
    open(link()).next("welcome");
  }

  @Test
  void seatIsNotGivenAnotherSeatsLink() {
    serveSeat();
    quietAgent();
    assertThat(rig.start("bellctl", "web").fail(1)).contains("already in use");
  }

  @Test
  void doctorSaysWhenNoPageListensToASeat() {
    serveSeat();

    assertThat(rig.start("bellctl", "doctor").fail(1)).contains("no page is listening");
  }

  @Test
  void seatsPageRunsTheSeat() {
    serveSeat();

    RawPage page =
        open(link())
            .send("{type: mute, machine: ''}")
            .send("{type: try, machine: '', sound: bell}");

    assertThat(page.next("notice").toString()).contains("dropped: muted");
  }

  @Test
  void seatsPageEndsWithItsLine() {
    serveSeat();
    RawPage page = open(link());
    page.next("welcome");

    rig.write(".config/belfry/soundd.conf", "");
    rig.run("bellctl", "reload");
    page.closeCode();
    assertThat(rig.start("curl", "-s", address).status()).isNotZero();
  }

  private RawPage open(String link) {
    return rig.own(new RawPage(link));
  }
}
