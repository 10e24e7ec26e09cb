package belfry.bellctl.client;

import static belfry.bellctl.BellctlRun.bellctl;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.bellctl.BellctlRun;
import belfry.bellctl.FakeDaemon;
import belfry.bellctl.WithFakeDaemons;
import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which of the user's processes a command goes to. */
class DaemonsTest extends WithFakeDaemons {
  @Test
  void agentOfTheDisplayComesFirst() {
    soundd();
    agent();
    agentOn(":3");
    FakeDaemon ours = agentOn(":4");
    home.set("DISPLAY", ":4.1");

    assertThat(Daemons.nearest().findControl()).contains(ours.socket());
  }

  @Test
  void agentWithNoDisplayComesBeforeASoundd() {
    soundd();
    FakeDaemon agent = agent();
    home.set("DISPLAY", ":4");

    assertThat(Daemons.nearest().findControl()).contains(agent.socket());
  }

  @Test
  void agentOfAnotherDisplayIsPassedOver() {
    agentOn(":3");
    home.set("DISPLAY", ":4");

    assertThat(Daemons.nearest().findControl()).isEmpty();
    assertThat(Daemons.nearest().hasAgent()).isFalse();
  }

  @Test
  void loginWithNoDisplayTakesAnyDisplaysAgentAfterASoundd() {
    FakeDaemon agent = agentOn(":3");
    assertThat(Daemons.nearest().findControl()).contains(agent.socket());

    FakeDaemon soundd = soundd();
    assertThat(Daemons.nearest().findControl()).contains(soundd.socket());
    assertThat(Daemons.nearest().findAgent()).isEqualTo(agent.socket());
  }

  @Test
  void fileThatACrashedAgentLeftIsPassedOver() throws IOException {
    Files.createFile(Sockets.control(Sockets.NO_DISPLAY).path());
    FakeDaemon soundd = soundd();

    assertThat(Daemons.nearest().findControl()).contains(soundd.socket());
  }

  @ParameterizedTest
  @CsvSource({
    "127.0.0.1:7001, 127.0.0.1:7001, true",
    "0.0.0.0:7001, 127.0.0.1:7001, true",
    "0.0.0.0:7001, 0.0.0.0:7001, true",
    "unix:/x/ring, unix:/x/ring, true",
    "0.0.0.0:7001, 127.0.0.1:7002, false",
    "0.0.0.0:7001, 192.0.2.1:7001, false",
    "127.0.0.1:7001, 127.0.0.2:7001, false",
    "0.0.0.0:7001, auto, false"
  })
  void serverNamesTheDaemonThatListensThere(String listen, String server, boolean found) {
    soundd();
    FakeDaemon second = secondSoundd().withStatus(status -> status.addListen(listen));

    Daemons daemons = new Daemons(Optional.of(Address.parseServer(server)), false);

    assertThat(daemons.findControl())
        .isEqualTo(found ? Optional.of(second.socket()) : Optional.empty());
  }

  @Test
  void sounddIsNoAgentEvenWhenItIsNamed() {
    assertThat(Daemons.at(soundd().socket()).hasAgent()).isFalse();
  }

  @Test
  void agentThatStandsByYieldsABellToAPairedDaemon() {
    FakeDaemon agent = agent().withStatus(status -> status.getAgentBuilder().setStandingBy(true));
    assertThat(Daemons.nearest().ringAddress()).isEqualTo(agent.socket());

    pair();
    assertThat(Daemons.nearest().ringAddress()).isEqualTo(Address.AUTO);
  }

  @Test
  void agentThatCanPlayKeepsABellFromAPairedDaemon() {
    pair();
    FakeDaemon agent = agent();

    assertThat(Daemons.nearest().ringAddress()).isEqualTo(agent.socket());
  }

  @Test
  void bellGoesToAPairedDaemonIfNothingRunsHere() {
    pair();

    assertThat(Daemons.nearest().ringAddress()).isEqualTo(Address.AUTO);
  }

  @Test
  void commandFailsIfNothingRuns() {
    BellctlRun run = bellctl("status");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).startsWith("bellctl: no daemon is running for this user or display; ");
  }

  @Test
  void someoneElsesDaemonCanOnlyBeRung() {
    String server = someoneElsesSoundd().socket().toString();

    assertThat(bellctl("--server", server, "ring").status()).isZero();
    assertThat(bellctl("--server", server, "status").err())
        .contains("no daemon of yours is at " + server + "; only its owner");
  }

  private void pair() {
    home.write(".local/state/belfry/daemons", "belfry daemons 1\n127.0.0.1:7001 abcd\n");
  }
}
