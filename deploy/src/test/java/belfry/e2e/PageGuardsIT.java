package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Text;
import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Machines;
import belfry.rig.RawPage;
import belfry.rig.Relay;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who may use the page, and what it costs while it is off. No browser is needed. */
@Tag("slow")
class PageGuardsIT extends WithPage {
  private static final String SHOW =
      "{type: show, machines: {search: '', order: name, first: 0}, sounds: {search: '', order: '', first: 0}}";

  @ParameterizedTest
  @ValueSource(strings = {"soundd --verbose", "xbelld -nofork -verbose -nodisplay"})
  void offLoadsNothing(String command) {
    rig.start(List.of("BELFRY_JAVA_OPTIONS=-Xlog:class+load:file=classes"), command.split(" "))
        .await("listening");
    ring("bell");
    assertThat(rig.start("bellctl", "web").fail(1)).contains("web = 127.0.0.1");
    assertThat(Text.read(rig.home.resolve("classes"), 1 << 24))
        .contains("Playback")
        .doesNotContain("soundd.web", "soundd.http", "websocketx", "gson");
  }

  @Test
  void wrongSecretGetsNothing() {
    serve();
    RawPage page = open(link() + "0").send(SHOW);
    assertThat(page.closeCode()).isEqualTo(4001);
    assertThat(page.messages).isEmpty();
  }

  @Test
  void secretIsInNoLogAndOutlastsARestart() {
    rig.environment.put("BELFRY_DEBUG", "1");
    Child daemon = serve();
    String link = link();
    open(link).next("welcome");
    assertThat(daemon.output() + rig.run("bellctl", "status", "--json"))
        .doesNotContain(link.replaceFirst(".*#", ""));
    daemon.close();
    serve();
    assertThat(link()).isEqualTo(link);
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

  @ParameterizedTest
  @ValueSource(
      strings = {
        "type: mute",
        "type: volume, volume: 1",
        "type: try, sound: bell",
        "type: assign, sound: bell, name: vim"
      })
  void viewerChangesNothing(String command) {
    serve("--output", "null");
    RawPage viewer =
        open(viewLink()).send("{type: listen, on: true}").send("{machine: '', " + command + "}");
    assertThat(viewer.next("notice").toString()).contains("only look");
    assertThat(rig.run("bellctl", "status")).contains("output   null, volume 100\n", "played   0");
    assertThat(rig.sounds).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sound: '%s', name: vim",
        "sound: '../outside.wav', name: vim",
        "sound: bell, name: '../vim'"
      })
  void pageNamesNoPath(String words) {
    Path file = rig.tone("../outside.wav", 900, 100);
    serve();
    RawPage page = open(link()).send("{type: assign, machine: '', " + words.formatted(file) + "}");
    assertThat(page.next("notice").getAsJsonObject().get("failed").getAsBoolean()).isTrue();
    assertThat(rig.sounds).isEmptyDirectory();
  }

  @Test
  void messageThatNoPageWouldSendEndsOnlyItsConnection() {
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
  void floodOfPingsEndsItsConnection() {
    serve();
    RawPage page = open(link());
    page.next("welcome");
    Await.until(
        "the page to be dropped",
        () -> {
          IntStream.range(0, 2001).forEach(i -> page.ping());
          return rig.run("bellctl", "status").contains("0 open");
        });
  }

  @Test
  void nameThatNoFileCanHaveIsRefused() {
    serve();
    RawPage page =
        open(link()).sendAsItIs("{type: assign, machine: '', sound: bell, name: 'a\\ud800'}");
    assertThat(page.next("notice").toString()).contains("bad name");
  }

  @Test
  void themesSoundThatAFileHidesIsNotOffered() {
    rig.environment.put("XDG_DATA_DIRS", "/usr/share");
    rig.tone("Bell.wav", 900, 100);
    serve();
    assertThat(open(link()).send(SHOW).next("sounds").toString())
        .contains("Bell.wav", "\"complete\"")
        .doesNotContain("\"bell\"");
  }

  @Test
  void viewersCannotKeepTheOwnerOut() {
    serve();
    String view = viewLink();
    for (int i = 0; i < 64; i++) {
      open(view).next("welcome");
    }
    assertThat(open(view).closeCode()).isEqualTo(4002);
    open(link()).next("welcome");
  }

  @Test
  void quietRoomSendsOnlyHeartbeats() {
    serve();
    ring("bell");
    Relay relay = rig.own(new Relay(address));
    RawPage page = open(link().replace(address, relay.address())).send("{type: listen, on: true}");
    page.next("listening");
    Await.until("the page", () -> rig.run("bellctl", "status").contains("the web page"));
    page.send(SHOW).next("fault");
    long before = relay.downstreamBytes();
    Await.until("three heartbeats", () -> relay.downstreamBytes() > before + 100);
    assertThat(page.messages).isEmpty();
    assertThat(page.soundBytes).hasValue(0);
  }

  @ParameterizedTest
  @CsvSource({
    "Host: rebound.example, '', 403",
    "Origin: http://other.example, socket, 403",
    "Origin: null, socket, 403",
    "Origin: http://localhost:1, socket, 101",
    "Host: localhost:1, '', 200",
    "Host: localhost, Site.class, 404"
  })
  void onlyOurOwnNameAndSiteAreServed(String header, String file, String status) {
    serve();
    String answer =
        rig.start(
                "curl",
                "-sim1",
                "-H",
                header,
                "-H",
                "Connection: Upgrade",
                "-H",
                "Upgrade: websocket",
                "-H",
                "Sec-WebSocket-Version: 13",
                "-H",
                "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==",
                "http://" + address + "/" + file)
            .fullOutput();
    assertThat(answer).startsWith("HTTP/1.1 " + status);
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

  @ParameterizedTest
  @CsvSource({
    "a.pem, b.key, another certificate's",
    "a.key, a.key, as a certificate",
    "a.pem, a.pem, no BEGIN PRIVATE KEY",
    "c.pem, a.key, no such file"
  })
  void faultyCertificateIsNamed(String certificate, String key, String reason) {
    rig.run(
        "sh",
        "-c",
        "for n in a b; do openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=$n -keyout $n.key -out $n.pem; done");
    assertThat(
            rig.start("soundd", "--web", address, "--web-cert", certificate, "--web-key", key)
                .fail(1))
        .contains(certificate, reason);
  }

  @Test
  void agentWhosePortIsTakenRingsOnAndTheDoctorSaysSo() throws IOException {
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
  void reloadToATakenPortKeepsTheOldOne() {
    rig.write(".config/belfry/soundd.conf", "web = " + address + "\n");
    rig.soundd();
    String link = link();
    rig.write(
        ".config/belfry/soundd.conf", "web = " + rig.own(new Relay(address)).address() + "\n");
    assertThat(rig.start("bellctl", "reload").fail(1)).contains("already in use");
    open(link).next("welcome");
  }

  @Test
  void seatIsNotGivenAnotherSeatsLink() {
    rig.write(".config/belfry/soundd.conf", "web = " + address + "\n");
    rig.xbelld("-nodisplay");
    quietAgent();
    assertThat(rig.start("bellctl", "web").fail(1)).contains("already in use");
  }

  @Test
  void seatsPageRunsTheSeatAndEndsWithItsLine() {
    rig.write(".config/belfry/soundd.conf", "web = " + address + "\n");
    rig.xbelld("-nodisplay");
    assertThat(rig.start("bellctl", "doctor").fail(1)).contains("no page is listening");
    RawPage page =
        open(link())
            .send("{type: mute, machine: ''}")
            .send("{type: try, machine: '', sound: bell}");
    assertThat(page.next("notice").toString()).contains("dropped: muted");
    rig.write(".config/belfry/soundd.conf", "");
    rig.run("bellctl", "reload");
    page.closeCode();
    assertThat(rig.start("curl", "-s", address).status()).isNotZero();
  }

  private RawPage open(String link) {
    return rig.own(new RawPage(link));
  }
}
