package belfry.agent.desktop.wayland;

import static belfry.agent.desktop.wayland.FakeCompositor.FIRST_WATCH;
import static belfry.agent.desktop.wayland.FakeCompositor.IDLE;
import static belfry.agent.desktop.wayland.FakeCompositor.INPUT_IDLE;
import static belfry.agent.desktop.wayland.FakeCompositor.KDE_IDLE;
import static belfry.agent.desktop.wayland.FakeCompositor.SEAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.agent.FakeTime;
import belfry.agent.desktop.FakeServer;
import belfry.common.posix.Posix;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompositorTest {
  @TempDir Path directory;
  private final FakeTime time = new FakeTime();
  private FakeCompositor fake;
  private Compositor compositor;

  @AfterEach
  void stop() throws IOException {
    if (compositor != null) {
      compositor.close();
      fake.close();
    }
  }

  @Test
  void bindsTheHighestVersionsThatBothKnow() throws Exception {
    connect("wl_compositor 5", SEAT, KDE_IDLE, "ext_idle_notifier_v1 9", "wl_seat 3");
    assertThat(List.of(fake.nextBinding(), fake.nextBinding()))
        .containsExactly("2 wl_seat 1 as 4", "4 ext_idle_notifier_v1 2 as 5");
  }

  @ParameterizedTest
  @CsvSource({KDE_IDLE + ",0,4,250", IDLE + ",1,250,4", INPUT_IDLE + ",2,250,4"})
  void asksForPausesInEachProtocolsOwnWay(String idle, int opcode, int second, int third)
      throws Exception {
    connect(SEAT, idle);
    compositor.watchPauses(250);
    assertThat(fake.nextRequest()).containsExactly(5, opcode, FIRST_WATCH, second, third);
  }

  @ParameterizedTest
  @ValueSource(strings = {SEAT, IDLE})
  void tellsNoTimeWithOnlyOneOfTheTwoInterfaces(String global) throws IOException {
    connect(global);
    compositor.watchPauses(250);
    assertThat(compositor.millisSinceInput()).isEmpty();
  }

  @Test
  void tellsNoTimeWhileNoPauseIsWatched() throws IOException {
    watch(250);
    compositor.watchPauses(0);
    assertThat(compositor.millisSinceInput()).isEmpty();
  }

  @Test
  void userIsActiveUntilAPauseIsReported() throws IOException {
    watch(250);
    time.pass(5000);
    assertThat(compositor.millisSinceInput()).hasValue(0);
  }

  @Test
  void pauseCountsFromTheLastInput() throws IOException {
    watch(250);
    fake.beginPause(FIRST_WATCH);
    assertThat(compositor.takeReport()).isTrue();
    time.pass(1000);
    assertThat(compositor.millisSinceInput()).hasValue(1250);
  }

  @Test
  void inputEndsAPauseBeforeTheLoopHasReadOfIt() throws IOException {
    watch(250);
    fake.beginPause(FIRST_WATCH);
    assertThat(compositor.millisSinceInput()).hasValue(250);
    fake.endPause(FIRST_WATCH);
    assertThat(compositor.millisSinceInput()).hasValue(0);
  }

  @Test
  void newLengthReplacesTheWatch() throws Exception {
    watch(250);
    fake.nextRequest();
    compositor.watchPauses(250);
    compositor.watchPauses(5000);
    assertThat(fake.nextRequest()).containsExactly(FIRST_WATCH, 0);
    assertThat(fake.nextRequest()).containsExactly(5, 1, FIRST_WATCH + 1, 5000, 4);
  }

  @Test
  void reportOfAReplacedWatchIsIgnored() throws IOException {
    watch(250);
    compositor.watchPauses(5000);
    fake.beginPause(FIRST_WATCH);
    assertThat(compositor.millisSinceInput()).hasValue(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 8, 10})
  void eventThatComesInTwoPiecesIsNotWaitedFor(int firstBytes) throws IOException {
    watch(250);
    ByteBuffer event = FakeCompositor.event(FIRST_WATCH, 0, 4);
    fake.send(event.limit(firstBytes));
    assertThat(compositor.takeReport()).isFalse();
    fake.send(event.limit(event.capacity()));
    assertThat(compositor.millisSinceInput()).hasValue(250);
  }

  @Test
  void processIsTheOneThatListens() throws IOException {
    connect();
    assertThat(compositor.pid()).isEqualTo(Posix.processId());
  }

  @Test
  void serverThatHangsUpIsNoCompositor() throws IOException {
    assertIsRefused(client -> FakeServer.read(client, 24));
  }

  @Test
  void serverWithAGarbledGlobalIsNoCompositor() throws IOException {
    assertIsRefused(
        client -> {
          FakeServer.read(client, 24);
          client.write(FakeCompositor.event(2, 0, 12).putInt(12, 9999));
        });
  }

  private void assertIsRefused(FakeServer.Conversation conversation) throws IOException {
    FakeServer server = new FakeServer(socket(), conversation);
    try (server) {
      assertThatThrownBy(() -> new Compositor(socket(), time)).isInstanceOf(IOException.class);
    }
  }

  private void watch(int millis) throws IOException {
    connect(SEAT, IDLE);
    compositor.watchPauses(millis);
  }

  private void connect(String... globals) throws IOException {
    fake = new FakeCompositor(socket(), globals);
    compositor = new Compositor(socket(), time);
  }

  private Path socket() {
    return directory.resolve("wayland");
  }
}
