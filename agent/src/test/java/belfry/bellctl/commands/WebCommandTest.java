package belfry.bellctl.commands;

import static belfry.bellctl.BellctlRun.bellctl;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.bellctl.BellctlRun;
import belfry.bellctl.FakeDaemon;
import belfry.bellctl.WithFakeDaemons;
import belfry.common.paths.Address;
import belfry.common.posix.Posix;
import belfry.v1.ControlGrpc;
import belfry.v1.WebLinks;
import belfry.v1.WebLinksRequest;
import belfry.v1.WebStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebCommandTest extends WithFakeDaemons {
  private final WebLinks.Builder links =
      WebLinks.newBuilder().setUrl("http://h/#own").setViewUrl("http://h/#view");

  @Test
  void pageOnLoopbackComesWithItsSshCommand() {
    home.set("SUDO_USER", "ann");
    links.setLoopback("127.0.0.1:16009");
    serving(soundd());

    assertThat(bellctl("web").lines())
        .containsExactly(
            "Open this link, and click Listen:",
            "  http://h/#own",
            "On another machine, first run this there:",
            "  ssh -N -L 127.0.0.1:16009:127.0.0.1:16009 ann@" + Posix.hostName(),
            "For others, who may look and hear a copy but change nothing:",
            "  http://h/#view");
  }

  @Test
  void pageWithItsOwnCertificateComesWithTheFingerprint() {
    links.setCertificate("AB:CD");
    serving(soundd());

    assertThat(bellctl("web").out())
        .contains("Go on only if its SHA-256 is:\n  AB:CD\n")
        .doesNotContain("ssh");
  }

  @Test
  void jsonKeepsItsKeys() {
    serving(soundd());

    assertThat(bellctl("web", "--json").lines())
        .containsExactly(
            "{\"url\":\"http://h/#own\",\"view_url\":\"http://h/#view\",\"ssh\":\"\",\"certificate\":\"\"}");
  }

  @ParameterizedTest
  @CsvSource({"--replace, true, false", "--replace-view, false, true"})
  void otherDaemonsOnlyRereadAReplacedLink(String option, boolean replace, boolean replaceView) {
    FakeDaemon first = serving(soundd());
    FakeDaemon second = serving(secondSoundd());

    bellctl("web", option);

    assertThat(first.received(WebLinksRequest.class))
        .containsExactly(
            WebLinksRequest.newBuilder().setReplace(replace).setReplaceView(replaceView).build());
    assertThat(second.received(WebLinksRequest.class))
        .containsExactly(WebLinksRequest.getDefaultInstance());
  }

  @Test
  void pageThatThisSeatDoesNotReachDrawsAWarning() {
    agent();
    FakeDaemon soundd = serving(soundd());

    assertThat(bellctl("web").lines())
        .endsWith("This seat's bells do not go there. It is the page of " + soundd.socket() + ".");
  }

  @Test
  void pageOfTheSeatsServerDrawsNoWarning() {
    agentWithServer(serving(soundd()).socket());

    assertThat(bellctl("web").out()).contains("#own").doesNotContain("do not go there");
  }

  @Test
  void daemonWithNoPageIsToldHowToServeOne() {
    soundd();

    BellctlRun run = bellctl("web");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("no page is served", "web = 127.0.0.1", "&& bellctl reload");
  }

  @Test
  void agentWithNoDaemonSendsTheUserToItsSoundd() {
    agentWithServer(Address.parse("tower"));

    assertThat(bellctl("web").err())
        .contains("this agent has no daemon of its own; beside its soundd, run: ");
  }

  private FakeDaemon serving(FakeDaemon daemon) {
    return daemon
        .withStatus(status -> status.setWeb(WebStatus.getDefaultInstance()))
        .answers(ControlGrpc.getGetWebLinksMethod(), links);
  }
}
