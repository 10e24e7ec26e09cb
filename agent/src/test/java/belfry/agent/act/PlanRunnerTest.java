package belfry.agent.act;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.Examples;
import belfry.agent.FakeSituation;
import belfry.agent.FakeTime;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Work;
import belfry.agent.decide.Decision;
import belfry.agent.decide.Policy;
import belfry.agent.desktop.Desktop;
import belfry.agent.desktop.FlashStyle;
import belfry.agent.source.Receiver;
import belfry.common.Owner;
import belfry.common.bell.BellSink;
import belfry.common.bell.Kind;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.Hello;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanRunnerTest implements Desktop {
  private final FakeTime time = new FakeTime();
  private final List<String> done = new ArrayList<>();
  private final List<BellOutcome> history = new ArrayList<>();
  private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
  private final Owner loop =
      new Owner() {
        @Override
        public void check() {}

        @Override
        public void execute(Runnable task) {
          tasks.add(task);
        }

        @Override
        public Runnable after(long millis, Runnable task) {
          return time.after(millis, task);
        }
      };
  private final BellSink speaker =
      (bell, reply) -> {
        done.add(Math.round(1000 * bell.getGain()) + bell.getSound());
        reply.accept(
            BellSink.outcome(bell, bell.getGain() > 0 ? Fate.FATE_PLAYED : Fate.FATE_SILENT));
      };
  private final PlanRunner runner =
      new PlanRunner(
          new BellSender(
              speaker,
              (bell, outcome) -> history.add(outcome),
              Hello.getDefaultInstance(),
              () -> 1,
              time,
              time),
          () -> this,
          new Notifier() {
            @Override
            public boolean show(String key, Notification notification) {
              return done.add(notification.summary() + ": " + notification.body());
            }

            @Override
            public void close(String key) {
              done.add("closed");
            }
          },
          new CommandRunner(loop, time),
          time);

  @Test
  void soundComesBeforeTheCues() {
    ring("Bell() urgent \"oops\"", "");
    assertThat(done).containsExactly("165oops", "urgent", "flash");
  }

  @Test
  void historyWaitsForTheCuesThoughTheSpeakerAnswersAtOnce() {
    ring("Bell() urgent", "");
    assertThat(history.get(0).getActionsList()).containsExactly("marked urgent", "flashed");
  }

  @Test
  void mutedBellNeverReachesTheSpeaker() {
    ring("", "muted");
    assertThat(done).containsExactly("flash");
    assertThat(history).extracting(BellOutcome::getFate).containsExactly(Fate.FATE_MUTED);
  }

  @ParameterizedTest
  @CsvSource({"-unfocused, true", "-verbose, false"})
  void outcomeSaysWhetherAFlagTookTheBellForSeen(String flag, boolean seen) {
    Bell bell = Examples.failedBuild();
    Policy policy = Examples.configuration(flag, "").policy();
    runner.carryOut(
        bell, policy, Decision.plan(bell, policy, new FakeSituation("view")), Receiver.NO_REPLY);
    assertThat(history).extracting(BellOutcome::getSeenAlready).containsExactly(seen);
  }

  @Test
  void notificationSaysHowTheCommandEnded() {
    Bell bell = Examples.failedBuild();
    Work work = new Work("make", Kind.FAILED, "/src/web", OptionalInt.of(192), OptionalInt.of(2));
    ring(bell.identified(bell.program(), work, bell.place()), "Bell() notify", "");
    assertThat(done).contains("make failed in web: exit status 2 after 3m12s");
  }

  @Test
  void lateNewsStillGetsItsNotification() {
    time.pass(5000);
    ring("Bell() notify", "");
    assertThat(done).containsExactly("165", "make failed: ", "flash");
  }

  @Test
  void staleBeepGetsNoNotification() {
    time.pass(1001);
    ring(Examples.failedBuild().about(Work.NONE), "Bell() notify", "");
    assertThat(done).containsExactly("165");
  }

  @Test
  void commandThatFailsGivesTheUsualSound() throws InterruptedException {
    ring("Bell() shell \"false\"", "");
    tasks.poll(30, SECONDS).run();
    assertThat(done).containsExactly("0", "flash", "165");
  }

  @Test
  void beepsCommandThatFailsLateGivesNoSound() throws InterruptedException {
    ring(Examples.failedBuild().about(Work.NONE), "Bell() shell \"false\"", "");
    Runnable failure = tasks.poll(30, SECONDS);
    time.pass(1001);
    failure.run();
    assertThat(done).containsExactly("0", "flash");
  }

  private void ring(String rules, String facts) {
    ring(Examples.failedBuild(), rules, facts);
  }

  private void ring(Bell bell, String rules, String facts) {
    Policy policy = Examples.configuration("-flash", rules).policy();
    runner.carryOut(
        bell, policy, Decision.plan(bell, policy, new FakeSituation(facts)), Receiver.NO_REPLY);
  }

  @Override
  public boolean flash(int window, FlashStyle style) {
    return done.add("flash");
  }

  @Override
  public boolean markUrgent(int window) {
    return done.add("urgent");
  }
}
