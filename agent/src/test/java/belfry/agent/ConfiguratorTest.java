package belfry.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.agent.decide.Policy;
import belfry.agent.source.EventLoop;
import belfry.agent.speaker.FakeDaemons;
import belfry.agent.speaker.SpeakerFactory;
import belfry.common.Failure;
import belfry.common.bell.BellLog;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfiguratorTest {
  private final FakeDaemons daemons = new FakeDaemons();
  private final SpeakerFactory factory = daemons.factory(true, new CountDownLatch(0));
  private final Configurator configurator =
      new Configurator(
          factory,
          new SeatHistory("host", new BellLog(new FakeTime()), factory::historyKeeper),
          new EventLoop(new FakeTime()));

  @TempDir Path directory;

  @BeforeEach
  void start() {
    apply("-output one");
    daemons.events.clear();
  }

  @AfterEach
  void end() {
    configurator.close();
  }

  @Test
  void historyIsStillKeptAfterAChangeOfOutput() {
    apply("-output two");
    assertThat(daemons.events).containsExactly("start two", "keep", "close one");
  }

  @Test
  void historyIsStillKeptAfterAChangeToAServer() {
    apply("-server tower");
    assertThat(daemons.events).containsExactly("keep", "close one");
  }

  @Test
  void sameOutputIsOnlyReloaded() {
    apply("-output one -volume 70");
    assertThat(daemons.events).containsExactly("reload one", "keep");
    assertThat(configurator.policy().volume()).isEqualTo(70);
  }

  @Test
  void brokenOutputChangesNothing() {
    Path pidFile = directory.resolve("pid");
    assertRefused("-output broken -volume 70 -pidfile " + pidFile);
    assertThat(pidFile).doesNotExist();
    assertThat(daemons.events).isEmpty();
  }

  @Test
  void pidFileThatCannotBeWrittenStartsNothing() {
    assertRefused("-output two -volume 70 -pidfile " + directory.resolve("missing/pid"));
    assertThat(daemons.events).isEmpty();
  }

  @Test
  void faultyHistorySettingsCloseTheNewSpeakers() {
    daemons.historySettingsAreFaulty = true;
    assertRefused("-output two -volume 70");
    assertThat(daemons.events).containsExactly("start two", "close two");
  }

  private void assertRefused(String flags) {
    Policy before = configurator.policy();
    assertThatThrownBy(() -> apply(flags)).isInstanceOf(Failure.class);
    assertThat(configurator.policy()).isSameAs(before);
  }

  private void apply(String flags) {
    configurator.apply(Examples.configuration(flags, ""));
  }
}
