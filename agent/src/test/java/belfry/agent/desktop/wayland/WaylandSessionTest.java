package belfry.agent.desktop.wayland;

import static belfry.agent.desktop.wayland.FakeCompositor.FIRST_WATCH;
import static belfry.agent.desktop.wayland.FakeCompositor.IDLE;
import static belfry.agent.desktop.wayland.FakeCompositor.SEAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import belfry.agent.FakeTime;
import belfry.agent.PrivateHome;
import belfry.agent.desktop.FakeServer;
import belfry.agent.desktop.RunningLoop;
import belfry.agent.desktop.report.WindowScript;
import belfry.agent.desktop.sway.FakeSway;
import belfry.common.posix.Posix;
import belfry.v1.WindowsUnknown;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WaylandSessionTest {
  @RegisterExtension final PrivateHome home = new PrivateHome();
  @RegisterExtension final RunningLoop loop = new RunningLoop();
  private final FakeTime time = new FakeTime();
  private final BlockingQueue<String> ends = new LinkedBlockingQueue<>();
  private WaylandSession session;

  @ParameterizedTest
  @CsvSource({"wayland-1,x11,true", "'',wayland,true", "'',x11,false", "'','',false"})
  void eitherVariableShowsASession(String display, String type, boolean running) {
    home.set("WAYLAND_DISPLAY", display);
    home.set("XDG_SESSION_TYPE", type);
    assertThat(WaylandSession.isRunning()).isEqualTo(running);
  }

  @Test
  void namedCompositorIsKnownOnceStartReturns() throws IOException {
    home.set("WAYLAND_DISPLAY", "weston");
    FakeCompositor fake = new FakeCompositor(inRuntime("weston"));
    try (fake) {
      start();
      assertThat(loop.call(session::compositor)).isPresent();
    }
  }

  @Test
  void endOfTheCompositorIsReportedOnTheLoop() throws Exception {
    FakeCompositor fake = compositor();
    start();
    fake.close();
    assertThat(FakeServer.next(ends)).isEqualTo("no compositor");
  }

  @Test
  void compositorThatComesLaterIsAskedForTheChosenPause() throws Exception {
    start();
    loop.run(() -> session.watchPauses(700));
    try (FakeCompositor late = compositor()) {
      assertThat(late.nextRequest()).containsExactly(5, 1, FIRST_WATCH, 700, 4);
    }
  }

  @Test
  void socketThatListensButFailsToGreetIsTriedAgain() throws Exception {
    BlockingQueue<String> tries = new LinkedBlockingQueue<>();
    FakeServer wrapper = new FakeServer(inRuntime("wayland-0"), client -> tries.add("greeting"));
    try (wrapper) {
      start();
      // With no change to the socket's file, a fourth connection can only be a new try.
      for (int i = 0; i < 4; i++) {
        assertThat(FakeServer.next(tries)).isEqualTo("greeting");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"gnome-shell,GNOME", "kwin_wayland,KDE", "kwin_wayland_wr,KDE", "weston,"})
  void compositorIsKnownByItsProcess(String process, String desktop) {
    assertThat(WaylandSession.scriptFor(process).map(WindowScript::desktopName).orElse(null))
        .isEqualTo(desktop);
  }

  @Test
  void compositorThatTellsNothingIsReportedAsSuch() throws IOException {
    FakeCompositor fake = compositor();
    try (fake) {
      start();
      assertThat(loop.call(session::windowsUnknown))
          .hasValue(WindowsUnknown.WINDOWS_UNKNOWN_ELSEWHERE);
    }
  }

  @Test
  void runningCompositorIsAskedForANewPause() throws Exception {
    try (FakeCompositor fake = compositor()) {
      start();
      loop.run(() -> session.watchPauses(700));
      assertThat(fake.nextRequest()).containsExactly(5, 1, FIRST_WATCH, 700, 4);
    }
  }

  @Test
  void newSwayIsFollowedWithNewIdsForItsWindows() throws Exception {
    try (FakeSway sway = new FakeSway(inRuntime("sway-ipc.0." + Posix.processId() + ".sock"))) {
      sway.show(FakeSway.window(5, 50));
      FakeCompositor first = compositor();
      start();
      loop.run(() -> session.watchPauses(250));
      int old = session.of(50).get(0).id();
      first.close();
      FakeServer.next(ends);
      assertThat(session.of(50)).isEmpty();
      try (FakeCompositor second = compositor()) {
        second.nextRequest();
        assertThat(session.of(50).get(0).id()).isNegative().isNotEqualTo(old);
      }
    }
  }

  @Test
  void onlyTheLoopMayStartIt() {
    WaylandSession unstarted = new WaylandSession(loop.get(), time);
    assertThatIllegalStateException().isThrownBy(() -> unstarted.start(window -> {}, () -> {}));
  }

  private void start() {
    session = new WaylandSession(loop.get(), time);
    Runnable onEnd = () -> ends.add(session.compositor().isEmpty() ? "no compositor" : "one");
    loop.run(() -> session.start(window -> {}, onEnd));
  }

  private FakeCompositor compositor() throws IOException {
    return new FakeCompositor(inRuntime("wayland-0"), SEAT, IDLE);
  }

  private Path inRuntime(String name) {
    return home.path().resolve("run").resolve(name);
  }
}
