package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Relay;
import belfry.rig.Rig;
import belfry.rig.XlibClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parts that stall, die and come back, in any order. */
class HealingIT extends EndToEnd {
  private final String address = loopback();

  @ParameterizedTest
  @ValueSource(strings = {"STOP", "KILL"})
  void onlyNewBellsSoundWhenTheDaemonIsBack(String signal) {
    rig.xvfb();
    Child daemon = startDaemon(address);
    Child agent = rig.xbelld("-server", address);
    XlibClient client = rig.client("App");

    daemon.signal(signal);
    client.bells(3000, 0);
    client.sync();
    // A bell that was still fresh would rightly play from the stopped daemon's socket.
    Await.pace(1100);
    agent.await(": dropped", 3000);
    awaitLink(client, false);
    daemon.signal("CONT");
    daemon = signal.equals("KILL") ? startDaemon(address) : daemon;
    awaitLink(client, true);
    client.namedBell("After", 0);

    daemon.await("After at 50%: played");
    assertThat(daemon.count("played")).isOne();
  }

  @Test
  void bellRungWhileTheAgentWasStoppedIsLate() {
    Child agent = quietAgent();
    XlibClient client = rig.client("App");
    agent.signal("STOP");
    client.bell(0);
    client.sync();
    Await.pace(1300);
    agent.signal("CONT");
    agent.await("dropped: late");
    client.bell(0);
    agent.await("played");
  }

  @Test
  void latenessIsJudgedRightThoughTheClocksDisagree() {
    rig.xvfb();
    rig.soundd(
        List.of("unshare", "-UrT", "--monotonic=86400", "--fork", "--kill-child"),
        "--listen",
        address,
        "--output",
        "null");
    Relay relay = rig.own(new Relay(address));
    relay.delay(100);
    Child agent = rig.xbelld("-server", relay.address());
    XlibClient client = rig.client("App");
    awaitLink(client, true);
    client.namedBell("Slow", 0);
    agent.await("Slow at 50%: played");

    relay.holdUpstream(true);
    client.namedBell("Held", 0);
    client.sync();
    Await.pace(1300);
    relay.holdUpstream(false);
    agent.await("Held at 50%: dropped: late");
  }

  @Test
  void silentBlackHoleIsNoticedWithNoBellRung() {
    rig.xvfb();
    startDaemon(address);
    Relay relay = rig.own(new Relay(address));
    Child agent = rig.xbelld("-server", relay.address());
    XlibClient client = rig.client();
    relay.blackHole(true);
    awaitLink(client, false);
    relay.blackHole(false);
    awaitLink(client, true);
    client.bell(0);
    agent.await("played");
  }

  @Test
  void bellGoesToTheFirstSpeakerThatIsUp() {
    rig.xvfb();
    String second = loopback();
    Child first = startDaemon(address);
    Child spare = startDaemon(second);
    rig.tone("../local/default.wav", 500, 20);
    Child agent = quietAgent("-server", address, "-server", second, "-fallback", "-dir", "local");
    XlibClient client = rig.client();

    client.bell(0);
    first.await("played");
    agent.await("played");
    first.kill();
    agent.await("cannot reach soundd at " + address);
    client.bell(0);
    spare.await("played");
    agent.await("played", 2);
    spare.kill();
    agent.await("cannot reach soundd at " + second);
    client.bell(0);
    agent.await("played default.wav");
    first = startDaemon(address);
    agent.await("connected to soundd at " + address);
    client.bell(0);

    first.await("played");
    agent.await("played", 4);
    assertThat(agent.count(" rang ")).isEqualTo(4);
  }

  @Test
  void ringsEveryServerAtOnceByOption() {
    rig.xvfb();
    String second = loopback();
    List<Child> daemons = List.of(startDaemon(address), startDaemon(second));
    rig.xbelld("-server", address + "," + second, "-all");
    rig.client().bell(0);
    daemons.forEach(daemon -> daemon.await("played"));
    assertThat(rig.run("bellctl", "--server", second, "status"))
        .contains("pid " + daemons.get(1).pid());
  }

  @Test
  void agentThatWaitsAttachesEachTimeItsDisplayComes() {
    String display = ":" + Rig.freePort();
    Child agent =
        rig.start("xbelld", "-nofork", "-verbose", "-wait", "-display", display, "-output", "null")
            .await("waiting for display");
    for (int round = 1; round <= 2; round++) {
      try (Child server = rig.start("Xvfb", display, "-noreset")) {
        agent.await("listening to", round);
        rig.run("xkbbell", "-display", display);
        agent.await("played", round);
        assertThat(server.isAlive()).isTrue();
      }
    }
    agent.signal("TERM");
    agent.succeed();
  }

  private Child startDaemon(String listen) {
    return rig.soundd("--listen", listen, "--output", "null");
  }

  @Test
  void serverThatDiesWhileTheAgentIsReachingItsSpeakerIsWaitedFor() throws IOException {
    String display = ":" + Rig.freePort();
    Child server = rig.start("Xvfb", display, "-noreset");
    Await.until("Xvfb", () -> rig.start("xdpyinfo", "-display", display).status() == 0);
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      Child agent =
          rig.start(
              "xbelld",
              "-nofork",
              "-verbose",
              "-wait",
              "-display",
              display,
              "-server",
              "127.0.0.1:" + silent.getLocalPort());
      rig.own(silent.accept());
      server.close();
      agent.await("waiting for display");
      rig.start("Xvfb", display, "-noreset");
      agent.await("listening to");
    }
  }
}
