package belfry.agent.desktop.report;

import static belfry.agent.desktop.FakeMailbox.message;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.FakeTime;
import belfry.agent.desktop.FakeMailbox;
import belfry.agent.desktop.Feature;
import belfry.agent.desktop.NativeWindows;
import belfry.agent.desktop.gnome.ShellExtension;
import belfry.agent.source.EventLoop;
import belfry.common.dbus.Bus;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportedDesktopTest {
  private static final int COMPOSITOR = 40;
  private static final int TERMINAL = 50;

  private final FakeTime time = new FakeTime();
  private final EventLoop loop = new EventLoop(time);
  private final FakeMailbox bus = new FakeMailbox();
  private final List<Integer> seen = new ArrayList<>();
  private final ReportedDesktop desktop =
      new ReportedDesktop(new ShellExtension(), COMPOSITOR, loop, time, seen::add);
  private int first;
  private int second;

  @BeforeEach
  void openTwoWindows() {
    desktop.use(bus);
    take(report("1 focused", "2"));
    first = desktop.windowsOf(TERMINAL).get(0);
    second = desktop.windowsOf(TERMINAL).get(1);
  }

  @Test
  void questionsCostTheCompositorNothing() {
    assertThat(desktop.focusedWindow()).isEqualTo(first).isNegative();
    assertThat(desktop.busPathOf(second)).isEqualTo("/window/2");
    assertThat(desktop.programOf(second).orElseThrow().instance()).isEqualTo("term");
    assertThat(desktop.windowsOf(TERMINAL + 1)).isEmpty();
    assertThat(bus.sent).containsExactly(List.of("Report"));
  }

  @Test
  void windowKeepsItsIdOnlyUnderTheSameCompositor() {
    String json = report("1").values().get(0).toString();
    assertThat(WindowReport.parse(json, COMPOSITOR).orElseThrow().find(first)).isPresent();
    assertThat(WindowReport.parse(json, COMPOSITOR + 1).orElseThrow().find(first)).isEmpty();
  }

  @Test
  void onlyAWatchedWindowsChangesAreTold() {
    desktop.watchFocus(Set.of(second));
    take(report("1", "2"), report("1", "2 urgent"));
    assertThat(told()).isEmpty();
  }

  @Test
  void gainAndLossOfTheFocusAreTold() {
    desktop.watchFocus(Set.of(second));
    take(report("1", "2 focused"), report("1", "2 focused"), report("1 focused", "2"));
    assertThat(told()).containsExactly(second, second);
  }

  @Test
  void closingIsTold() {
    desktop.watchFocus(Set.of(second));
    take(report("1 focused"));
    assertThat(told()).containsExactly(second);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"null", "", "{", "{}", "{\"windows\":[{\"key\":null}],\"covered\":false}"})
  void scriptThatStopsClosesNoWindow(String last) {
    desktop.watchFocus(Set.of(first, second));
    take(message("Changed", last));
    assertThat(desktop.has(Feature.FOCUS)).isFalse();
    assertThat(desktop.focusedWindow()).isZero();
    assertThat(told()).isEmpty();
  }

  @Test
  void scriptThatComesBackFindsTheWindowsStillWatched() {
    desktop.watchFocus(Set.of(second));
    take(message("Changed", "null"), report("1", "2 focused"));
    assertThat(told()).containsExactly(second);
  }

  @Test
  void nothingHasTheFocusWhileTheScreenIsLocked() {
    take(message("ActiveChanged", 1));
    assertThat(desktop.focusedWindow()).isZero();
    assertThat(windows()).noneMatch(NativeWindows.Window::focused);
    take(message("ActiveChanged", 0));
    assertThat(desktop.focusedWindow()).isEqualTo(first);
  }

  @Test
  void urgencyIsNewForOneBellOnly() {
    take(report("1 focused", "2 urgent"));
    time.pass(100);
    assertThat(windows().get(1).newlyUrgent()).isTrue();
    assertThat(windows().get(1).newlyUrgent()).isTrue();
    time.pass(10);
    assertThat(windows().get(1)).isEqualTo(new NativeWindows.Window(second, false, true, false));
  }

  @Test
  void urgencyThatCameWithNoBellGrowsOld() {
    take(report("1 focused", "2 urgent"));
    time.pass(1000);
    assertThat(windows().get(1).newlyUrgent()).isFalse();
  }

  @Test
  void ourOwnMarkIsNotNew() {
    assertThat(desktop.markUrgent(second)).isTrue();
    take(report("1 focused", "2 urgent"));
    assertThat(bus.sent).contains(List.of("MarkUrgent", "2"));
    assertThat(windows().get(1).newlyUrgent()).isFalse();
  }

  @Test
  void raiseSucceedsOnceTheWindowHasTheFocus() {
    bus.arriving.addAll(List.of(report("1", "2"), report("1", "2 focused")));
    assertThat(desktop.raise(second)).isTrue();
    assertThat(bus.sent).contains(List.of("Activate", "2"));
  }

  @Test
  void raiseFailsUnderAHungCompositor() {
    bus.whenEmpty = () -> time.pass(1000);
    assertThat(desktop.raise(second)).isFalse();
  }

  @Test
  void lostBusLeavesTheFocusUnknown() {
    bus.gone = true;
    assertThat(desktop.raise(second)).isFalse();
    assertThat(desktop.has(Feature.FOCUS)).isFalse();
    assertThat(bus.closed).isTrue();
  }

  @Test
  void connectionThatComesAfterTheCompositorsEndIsClosed() {
    FakeMailbox late = new FakeMailbox();
    desktop.close();
    desktop.use(late);
    assertThat(late.closed).isTrue();
  }

  private List<NativeWindows.Window> windows() {
    return desktop.windows().of(TERMINAL);
  }

  private List<Integer> told() {
    loop.execute(loop::stop);
    loop.run();
    return seen;
  }

  private void take(Bus.Signal... messages) {
    for (Bus.Signal message : messages) {
      bus.arriving.add(message);
      assertThat(desktop.step()).isTrue();
    }
  }

  /** Each window is its key, and then perhaps "focused" or "urgent". */
  private static Bus.Signal report(String... windows) {
    String entries = Stream.of(windows).map(ReportedDesktopTest::entry).collect(joining(","));
    return message("Changed", "{\"covered\":false,\"windows\":[" + entries + "]}");
  }

  private static String entry(String window) {
    char key = window.charAt(0);
    return """
        {"key":"%s","pid":%d,"app":"term","busPath":"/window/%s","focused":%b,"urgent":%b}"""
        .formatted(key, TERMINAL, key, window.contains("focused"), window.contains("urgent"));
  }
}
