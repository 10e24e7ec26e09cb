package belfry.agent.speaker;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.Examples;
import belfry.agent.FakeTime;
import belfry.agent.source.x11.RemoteDesktop;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.Origin;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ViewerSpeakerTest {
  private final FakeDaemons daemons = new FakeDaemons();
  private final List<Fate> fates = new ArrayList<>();
  private final FakeTime loop = new FakeTime();
  @TempDir Path sockets;

  @ParameterizedTest
  @CsvSource({
    "VNC, -verbose, CORE, ring viewer",
    "VNC, -verbose, SOCKET, ring viewer",
    "VNC, -verbose, FORCED, ''",
    "VNC, -output null, CORE, ring null",
    "XPRA, -verbose, XKB, ''",
    "XPRA, -verbose, CORE, ring auto",
    "XPRA, -output null, XKB, ring null"
  })
  void bellTakesOneWay(RemoteDesktop desktop, String flags, String origin, String way) {
    try (ViewerSpeaker speaker = open(desktop, flags)) {
      ring(speaker, Origin.valueOf("ORIGIN_" + origin), 1);
      assertThat(String.join(",", daemons.events)).isEqualTo(way);
    }
  }

  @Test
  void neitherASilentBellNorAFloodReachesTheViewer() {
    try (ViewerSpeaker speaker = open(RemoteDesktop.VNC, "-verbose")) {
      List.of(0, 1, 1, 1, 1, 1).forEach(gain -> ring(speaker, Origin.ORIGIN_CORE, gain));
      assertThat(fates).startsWith(Fate.FATE_SILENT).endsWith(Fate.FATE_PLAYED, Fate.FATE_FLOOD);
      assertThat(daemons.events).hasSize(4).containsOnly("ring viewer");
    }
  }

  @Test
  void quietHoursStopTheViewersBell() {
    daemons.hush = Optional.of(Fate.FATE_QUIET_HOURS);
    try (ViewerSpeaker speaker = open(RemoteDesktop.VNC, "-verbose")) {
      ring(speaker, Origin.ORIGIN_CORE, 1);
      assertThat(fates).containsExactly(Fate.FATE_QUIET_HOURS);
      assertThat(daemons.events).isEmpty();
    }
  }

  private void ring(ViewerSpeaker speaker, Origin origin, int gain) {
    speaker.ring(
        BellEvent.newBuilder()
            .setOrigin(origin)
            .setWindow(origin == Origin.ORIGIN_XKB ? 7 : 0)
            .setGain(gain)
            .build(),
        outcome -> fates.add(outcome.getFate()));
  }

  private ViewerSpeaker open(RemoteDesktop desktop, String flags) {
    SpeakerFactory factory = daemons.factory(true, new CountDownLatch(1));
    SpeakerSetup own = SpeakerSetup.open(Examples.configuration(flags, ""), factory);
    daemons.events.clear();
    return new ViewerSpeaker(
        desktop,
        () -> daemons.events.add("ring viewer"),
        () -> own,
        new ViewerLink(sockets.resolve("x1.viewer"), factory, loop),
        factory.clock());
  }
}
