package belfry.agent.desktop.sway;

import static belfry.agent.desktop.FakeServer.next;
import static belfry.agent.desktop.sway.FakeSway.window;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.FakeTime;
import belfry.agent.bell.Program;
import belfry.agent.bell.Sight;
import belfry.agent.bell.View;
import belfry.agent.desktop.RunningLoop;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SwayDesktopTest {
  @RegisterExtension final RunningLoop loop = new RunningLoop();
  private final BlockingQueue<Integer> seen = new LinkedBlockingQueue<>();
  private FakeSway fake;
  private SwayDesktop desktop;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    fake = new FakeSway(directory.resolve("sway"));
    fake.show(window(5, 50), window(6, 50, "focused"), window(7, 70));
    Sway sway = new Sway(directory.resolve("sway"), 0, new FakeTime());
    desktop = new SwayDesktop(sway, loop.get(), seen::add);
  }

  @AfterEach
  void stop() throws IOException {
    fake.close();
  }

  @ParameterizedTest
  @CsvSource({"-5,false", "-6,true", "-8,false"})
  void focusIsWhereSwaySaysItIs(int window, boolean focused) {
    assertThat(loop.call(() -> desktop.hasFocus(new View(window, true, Sight.ACTIVE))))
        .isEqualTo(focused);
  }

  @Test
  void appIdIsTheProgramsInstance() {
    assertThat(loop.call(() -> desktop.programOf(-5)))
        .hasValue(new Program("", "foot", "", "title 5", 50, 50, -5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"focus", "close"})
  void watchedWindowIsSeenAtThisChange(String change) throws Exception {
    watch(-5);
    fake.announce(change, window(5, 50));
    assertThat(next(seen)).isEqualTo(-5);
  }

  @Test
  void newTitleIsNoVisit() throws Exception {
    watch(-5, -6);
    fake.announce("title", window(5, 50));
    fake.announce("focus", window(6, 50));
    assertThat(next(seen)).isEqualTo(-6);
  }

  @Test
  void laterWatchReplacesTheWindowsOnTheSameConnection() throws Exception {
    watch(-5);
    watch(-7);
    fake.announce("focus", window(5, 50));
    fake.announce("focus", window(7, 70));
    assertThat(next(seen)).isEqualTo(-7);
    assertThat(fake.subscriptions).containsExactly("subscribed");
  }

  @Test
  void listeningEndsWhenNothingIsWatched() throws Exception {
    watch(-5);
    watch();
    assertThat(List.of(next(fake.subscriptions), next(fake.subscriptions)))
        .containsExactly("subscribed", "unsubscribed");
  }

  @Test
  void listeningBeginsAgainForTheNextWindow() throws Exception {
    watch(-5);
    watch();
    watch(-7);
    fake.announce("focus", window(7, 70));
    assertThat(next(seen)).isEqualTo(-7);
  }

  @Test
  void windowThatHasClosedIsNotWatched() {
    watch(-8);
    assertThat(fake.subscriptions).isEmpty();
  }

  @Test
  void garbledEventEndsOnlyTheWatch() throws Exception {
    watch(-5);
    fake.sendEvent("not JSON");
    assertThat(List.of(next(fake.subscriptions), next(fake.subscriptions)))
        .containsExactly("subscribed", "unsubscribed");
    assertThat(loop.call(() -> desktop.windowsOf(70))).containsExactly(-7);
  }

  private void watch(Integer... windows) {
    loop.run(() -> desktop.watchFocus(Set.of(windows)));
  }
}
