package belfry.soundd.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.common.Failure;
import belfry.soundd.FakeClock;
import belfry.soundd.LocalDaemon;
import belfry.soundd.Samples;
import belfry.v1.DaemonStatus;
import belfry.v1.ReloadRequest;
import belfry.v1.WebLinksRequest;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who may use the page, and what they may do with it. */
class PageGuardsTest extends WithPage {
  @Test
  void wrongSecretGetsNothing() throws IOException {
    serve();

    FakePage page = open(link() + "0").send(FakePage.SHOW);

    assertThat(page.closeCode()).isEqualTo(4001);
    assertThat(page.messages).isEmpty();
  }

  @Test
  void linkOutlastsARestart() throws IOException {
    serve();
    String link = link();

    daemon.stop();
    serve();

    assertThat(link()).isEqualTo(link);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eitherReplacementEndsTheViewersLink(boolean onlyView) throws Exception {
    serve();
    String owners = link();
    String old = viewLink();
    FakePage viewer = open(old);
    viewer.next("welcome");

    daemon
        .control()
        .getWebLinks(
            WebLinksRequest.newBuilder().setReplace(!onlyView).setReplaceView(onlyView).build());

    assertThat(List.of(viewer.closeCode(), open(old).closeCode())).containsOnly(4001);
    assertThat(link().equals(owners)).isEqualTo(onlyView);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "type: mute",
        "type: volume, volume: 1",
        "type: try, sound: bell",
        "type: assign, sound: bell, name: vim"
      })
  void viewerChangesNothing(String command) throws Exception {
    serve();

    FakePage viewer =
        open(viewLink()).send("{type: listen, on: true}").send("{machine: '', " + command + "}");

    assertThat(viewer.next("notice").toString()).contains("only look");
    DaemonStatus status = daemon.status();
    assertThat(List.of(status.getOutput(), status.getVolume(), status.getMuted()))
        .isEqualTo(List.of("null", 100, false));
    assertThat(status.getBellsList()).allMatch(bells -> bells.getCount() == 0);
    assertThat(daemon.sounds()).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sound: '%s', name: vim",
        "sound: '../outside.wav', name: vim",
        "sound: bell, name: '../vim'"
      })
  void pageNamesNoPath(String words) throws Exception {
    Path file = Samples.writeTone(daemon.home().resolve("outside.wav"), 900);
    serve();

    FakePage page = open(link()).send("{type: assign, machine: '', " + words.formatted(file) + "}");

    assertThat(page.next("notice").getAsJsonObject().get("failed").getAsBoolean()).isTrue();
    assertThat(daemon.sounds()).isEmptyDirectory();
  }

  @Test
  void nameThatNoFileCanHaveIsRefused() throws Exception {
    serve();

    FakePage page =
        open(link()).sendAsItIs("{type: assign, machine: '', sound: bell, name: 'a\\ud800'}");

    assertThat(page.next("notice").toString()).contains("bad name");
  }

  static List<String> badMessages() {
    return List.of(
        "[",
        "null",
        "{}",
        "{\"type\":\"volume\",\"machine\":\"\",\"volume\":101}",
        "x".repeat(10_000),
        "[".repeat(8000));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("badMessages")
  void messageThatNoPageWouldSendEndsOnlyItsConnection(String message) throws Exception {
    serve();
    FakePage other = open(link());

    open(link()).sendAsItIs(message).closeCode();

    assertThat(other.send(FakePage.SHOW).next("fault").getAsString()).isEmpty();
    open(link()).next("welcome");
  }

  @Test
  void floodOfPingsEndsItsConnection() throws Exception {
    daemon.start(new FakeClock(), "--web", address);
    FakePage page = open(link());
    page.next("welcome");

    IntStream.range(0, 1001).forEach(i -> page.ping());

    page.closeCode();
    LocalDaemon.await("the page to be dropped", () -> daemon.status().getWeb().getPages() == 0);
  }

  @Test
  void viewersCannotKeepTheOwnerOut() throws Exception {
    serve();
    String view = viewLink();
    for (int i = 0; i < 64; i++) {
      open(view).next("welcome");
    }

    assertThat(open(view).closeCode()).isEqualTo(4002);
    open(link()).next("welcome");
  }

  @ParameterizedTest
  @CsvSource({
    "GET /,           rebound.example, ,                     403",
    "GET /socket,     127.0.0.1,       http://other.example, 403",
    "GET /socket,     127.0.0.1,       null,                 403",
    "GET /socket,     127.0.0.1,       http://localhost:1,   101",
    "GET /,           localhost:1,     ,                     200",
    "GET /main.js?a,  localhost,       ,                     200",
    "GET /Site.class, localhost,       ,                     404",
    "POST /,          localhost,       ,                     405"
  })
  void requestIsJudgedByItsHeaders(String request, String host, String origin, String status)
      throws IOException {
    serve();
    List<String> lines =
        new ArrayList<>(
            List.of(
                request + " HTTP/1.1",
                "Host: " + host,
                "Connection: Upgrade",
                "Upgrade: websocket",
                "Sec-WebSocket-Version: 13",
                "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA=="));
    if (origin != null) {
      lines.add("Origin: " + origin);
    }

    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(link()).getPort())) {
      socket.setSoTimeout(30_000);
      socket.getOutputStream().write((String.join("\r\n", lines) + "\r\n\r\n").getBytes(UTF_8));

      assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
          .isEqualTo("HTTP/1.1 " + status);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "a.pem, b.key, another certificate's",
    "a.key, a.key, as a certificate",
    "a.pem, a.pem, no BEGIN PRIVATE KEY",
    "c.pem, a.key, no such file"
  })
  void faultyCertificateIsNamed(String certificate, String key, String reason) throws Exception {
    String makeTwo =
        "for n in a b; do openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=$n -keyout $n.key -out $n.pem; done";
    assertThat(
            new ProcessBuilder("sh", "-c", makeTwo)
                .directory(daemon.home().toFile())
                .start()
                .waitFor())
        .isZero();

    assertThatThrownBy(
            () ->
                daemon.start(
                    "--web", address, "--web-cert", "~/" + certificate, "--web-key", "~/" + key))
        .hasMessageContainingAll(certificate, reason)
        .isInstanceOfSatisfying(Failure.class, failure -> assertThat(failure.exitStatus()).isOne());
  }

  @Test
  void reloadToATakenPortKeepsTheOldOne() throws Exception {
    daemon.write(".config/belfry/soundd.conf", "web = " + address);
    daemon.start();
    String link = link();
    ServerSocket taken = daemon.own(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
    daemon.write(".config/belfry/soundd.conf", "web = 127.0.0.1:" + taken.getLocalPort());

    assertThatThrownBy(() -> daemon.control().reload(ReloadRequest.getDefaultInstance()))
        .hasMessageContaining("already in use");
    open(link).next("welcome");
  }
}
