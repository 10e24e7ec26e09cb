package belfry.agent.desktop.wayland;

import static belfry.agent.desktop.sway.FakeSway.window;
import static belfry.agent.desktop.sway.FakeSway.xWindow;
import static belfry.agent.desktop.wayland.FakeCompositor.FIRST_WATCH;
import static belfry.agent.desktop.wayland.FakeCompositor.IDLE;
import static belfry.agent.desktop.wayland.FakeCompositor.SEAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import belfry.agent.FakeTime;
import belfry.agent.PrivateHome;
import belfry.agent.desktop.Desktop;
import belfry.agent.desktop.Feature;
import belfry.agent.desktop.FlashStyle;
import belfry.agent.desktop.RunningLoop;
import belfry.agent.desktop.sway.FakeSway;
import belfry.common.posix.Posix;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WaylandDesktopTest {
  private static final int NATIVE = -5;
  private static final int OF_X = 99;

  @RegisterExtension final PrivateHome home = new PrivateHome();
  @RegisterExtension final RunningLoop loop = new RunningLoop();
  private final FakeTime time = new FakeTime();
  private final List<String> toldToX = new ArrayList<>();
  private FakeCompositor compositor;
  private FakeSway sway;
  private WaylandDesktop desktop;

  @AfterEach
  void stop() throws IOException {
    if (sway != null) {
      sway.close();
    }
    if (compositor != null) {
      compositor.close();
    }
  }

  @Test
  void swayLacksOnlyWhatNeedsX() throws IOException {
    startSway();
    assertThat(loop.call(desktop::name)).isEqualTo("under sway");
    assertThat(features())
        .containsExactly(Feature.FOCUS, Feature.TYPING, Feature.IDLE_TIME, Feature.URGENCY);
  }

  @Test
  void compositorThatTellsNothingLeavesOnlyTyping() throws IOException {
    startCompositor();
    assertThat(loop.call(desktop::name)).isEqualTo("under this Wayland compositor");
    assertThat(features()).containsExactly(Feature.TYPING);
  }

  @Test
  void missingCompositorIsNamedAsSuch() {
    start();
    assertThat(loop.call(desktop::name)).isEqualTo("while no Wayland compositor answers");
  }

  @Test
  void swayMarksANativeWindow() throws IOException {
    startSway();
    assertThat(loop.call(() -> desktop.markUrgent(NATIVE))).isTrue();
    assertThat(sway.commands).containsExactly("[con_id=5] urgent enable");
    assertThat(toldToX).isEmpty();
  }

  @Test
  void xwaylandMarksItsOwnWindow() throws IOException {
    startSway();
    assertThat(loop.call(() -> desktop.markUrgent(OF_X))).isTrue();
    assertThat(sway.commands).isEmpty();
    assertThat(toldToX).containsExactly("mark 99");
  }

  @Test
  void swayRaisesEvenAWindowOfXwayland() throws IOException {
    startSway();
    assertThat(loop.call(() -> desktop.raise(OF_X))).isTrue();
    assertThat(sway.commands).containsExactly("[con_id=8] focus");
    assertThat(toldToX).isEmpty();
  }

  @Test
  void withoutSwayOnlyAWindowOfXwaylandIsRaised() throws IOException {
    startCompositor();
    assertThat(loop.call(() -> List.of(desktop.raise(NATIVE), desktop.raise(OF_X))))
        .containsExactly(false, true);
    assertThat(toldToX).containsExactly("raise 99");
  }

  @ParameterizedTest
  @CsvSource({"50,-5", "80,99"})
  void xwaylandIsAskedForAProcessWithNoNativeWindow(int pid, int window) throws IOException {
    startSway();
    assertThat(loop.call(() -> desktop.windowsOf(pid))).containsExactly(window);
  }

  @Test
  void xwaylandWatchesOnlyItsOwnWindows() throws IOException {
    startSway();
    loop.run(() -> desktop.watchFocus(Set.of(NATIVE, OF_X)));
    assertThat(toldToX).containsExactly("watch [99]");
  }

  @ParameterizedTest
  @CsvSource({"-5,flash 0", "99,flash 99"})
  void screenFlashesInPlaceOfANativeWindow(int window, String told) throws IOException {
    startSway();
    loop.run(() -> desktop.flash(window, FlashStyle.DEFAULT));
    assertThat(toldToX).containsExactly(told);
  }

  @Test
  void idleTimeComesFromTheCompositor() throws IOException {
    startSway();
    compositor.beginPause(FIRST_WATCH);
    assertThat(loop.call(desktop::millisSinceInput)).hasValue(250);
  }

  @Test
  void xwaylandsIdleTimeIsNeverUsed() throws IOException {
    startCompositor();
    assertThat(loop.call(desktop::millisSinceInput)).isEmpty();
  }

  @Test
  void onlyTheLoopMayUseIt() throws IOException {
    startCompositor();
    assertThatIllegalStateException().isThrownBy(() -> desktop.raise(OF_X));
  }

  private List<Feature> features() {
    return loop.call(() -> Stream.of(Feature.values()).filter(desktop::has).toList());
  }

  private void startSway(String... flagsOfNativeWindow) throws IOException {
    sway = new FakeSway(home.path().resolve("run/sway-ipc.0." + Posix.processId() + ".sock"));
    sway.show(window(5, 50, flagsOfNativeWindow), xWindow(8, 80, OF_X));
    startCompositor(SEAT, IDLE);
  }

  private void startCompositor(String... globals) throws IOException {
    compositor = new FakeCompositor(home.path().resolve("run/wayland-0"), globals);
    start();
  }

  private void start() {
    WaylandSession session = new WaylandSession(loop.get(), time);
    desktop = new WaylandDesktop(session, FakeXwayland::new, loop.get(), time);
    loop.run(() -> session.watchPauses(250));
    loop.run(() -> session.start(window -> {}, () -> {}));
  }

  private final class FakeXwayland implements Desktop {
    @Override
    public List<Integer> windowsOf(int pid) {
      return List.of(OF_X);
    }

    @Override
    public OptionalLong millisSinceInput() {
      return OptionalLong.of(60_000);
    }

    @Override
    public boolean flash(int window, FlashStyle style) {
      return toldToX.add("flash " + window);
    }

    @Override
    public boolean markUrgent(int window) {
      return toldToX.add("mark " + window);
    }

    @Override
    public void watchFocus(Set<Integer> windows) {
      toldToX.add("watch " + windows);
    }

    @Override
    public boolean raise(int window) {
      return toldToX.add("raise " + window);
    }
  }
}
