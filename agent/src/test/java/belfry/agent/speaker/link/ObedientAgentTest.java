package belfry.agent.speaker.link;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.FakeTime;
import belfry.common.Owner;
import belfry.common.bell.BellSink;
import belfry.common.rpc.AgentStream;
import belfry.common.rpc.AgentStreams;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonMessage;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.Welcome;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A daemon never takes a real {@link Session} for a client that floods through its holds. The two
 * ends are joined by a link with a delay, on a fake clock. The speaker is always busy, and two
 * programs ring 2,000 times a second.
 */
class ObedientAgentTest {
  private static final int STEP_MILLIS = 10;
  private static final int BELLS_IN_A_STEP = 20;
  private static final int STEPS = 4000;

  private record InFlight<T>(long due, T message) {}

  private final FakeTime time = new FakeTime();
  private final Queue<InFlight<AgentMessage>> toDaemon = new ArrayDeque<>();
  private final Queue<InFlight<DaemonMessage>> toAgent = new ArrayDeque<>();
  private final List<Status.Code> endings = new ArrayList<>();
  private final BellSink busySpeaker =
      (bell, reply) -> reply.accept(BellSink.outcome(bell, Fate.FATE_BUSY));
  private final AgentStream<BellSink> daemon =
      new AgentStreams<BellSink>(time, time, () -> true, sink -> {}, (sink, fate, bells) -> {})
          .open(new DaemonsEnd(), hello -> busySpeaker);
  private final Session agent =
      new Session(new Unconcerned(), new AgentsEnd(), () -> {}, time, new WithoutTimers());
  private int delayMillis;
  private boolean loseHolds;
  private int holds;
  private long sequence;

  @ParameterizedTest
  @CsvSource({
    // The link's delay each way, and the stalls of the daemon and of the agent, in milliseconds.
    "0, 0, 0",
    "120, 0, 0",
    "700, 0, 0",
    "4000, 0, 0",
    "0, 1500, 0",
    "0, 12000, 0",
    "0, 0, 300",
    "0, 0, 12000",
    "120, 0, 300",
    "700, 6000, 300",
    "2000, 3000, 7000"
  })
  void isNeverEnded(int delay, int daemonStall, int agentStall) {
    delayMillis = delay;
    flood(daemonStall, agentStall);
    assertThat(holds).isGreaterThan(1);
    assertThat(endings).isEmpty();
  }

  @Test
  void wouldBeEndedIfItIgnoredItsHolds() {
    loseHolds = true;
    flood(0, 0);
    assertThat(endings).containsExactly(Status.Code.RESOURCE_EXHAUSTED);
  }

  /**
   * The daemon stalls after each second of work. The agent stalls as soon as it has read a hold,
   * which is the worst moment: the hold runs out with no bell dropped and no gap in the bells'
   * times.
   */
  private void flood(int daemonStall, int agentStall) {
    agent.open(Hello.getDefaultInstance());
    long agentResumes = 0;
    long rungNanos = 0;
    for (int step = 0; step < STEPS; step++) {
      time.pass(STEP_MILLIS);
      long now = time.epochMillis();
      if (now >= agentResumes) {
        for (int i = 0; i < BELLS_IN_A_STEP; i++) {
          rungNanos += 1_000_000 * STEP_MILLIS / BELLS_IN_A_STEP;
          ring(rungNanos);
        }
        int holdsBefore = holds;
        deliver(toAgent, this::read);
        if (holds > holdsBefore) {
          agentResumes = now + agentStall;
        }
      }
      if (now % (1000 + daemonStall) < 1000) {
        deliver(toDaemon, daemon::onNext);
      }
    }
  }

  private void ring(long nanos) {
    sequence++;
    agent.send(
        BellEvent.newBuilder()
            .setSequence(sequence)
            .setTimeNanos(nanos)
            .setClientClass("App" + sequence % 2)
            .build(),
        outcome -> {});
  }

  private void read(DaemonMessage message) {
    if (message.getHoldMillis() > 0) {
      holds++;
    }
    agent.onMessage(loseHolds ? message.toBuilder().clearHoldMillis().build() : message);
  }

  private <T> void deliver(Queue<InFlight<T>> link, Consumer<T> receiver) {
    while (!link.isEmpty() && link.peek().due() <= time.epochMillis()) {
      receiver.accept(link.remove().message());
    }
  }

  /** The agent's watchdog would give up on a stalled link before the daemon could judge it. */
  private static final class WithoutTimers implements Owner {
    @Override
    public void check() {}

    @Override
    public void execute(Runnable task) {
      task.run();
    }

    @Override
    public Runnable after(long millis, Runnable task) {
      return () -> {};
    }
  }

  private static final class Unconcerned implements Session.Observer {
    @Override
    public void welcomed(Session session, Welcome welcome) {}

    @Override
    public void canPlayChanged() {}

    @Override
    public void undelivered(BellEvent bell, Consumer<BellOutcome> reply) {}

    @Override
    public void ended(Session session, String reason) {}
  }

  private final class AgentsEnd extends ClientCall<AgentMessage, DaemonMessage> {
    @Override
    public void sendMessage(AgentMessage message) {
      toDaemon.add(new InFlight<>(time.epochMillis() + delayMillis, message));
    }

    @Override
    public void start(Listener<DaemonMessage> listener, Metadata headers) {}

    @Override
    public void request(int messages) {}

    @Override
    public void cancel(String message, Throwable cause) {}

    @Override
    public void halfClose() {}
  }

  private final class DaemonsEnd extends ServerCallStreamObserver<DaemonMessage> {
    @Override
    public void onNext(DaemonMessage message) {
      toAgent.add(new InFlight<>(time.epochMillis() + delayMillis, message));
    }

    @Override
    public void onError(Throwable cause) {
      endings.add(Status.fromThrowable(cause).getCode());
    }

    @Override
    public void onCompleted() {
      endings.add(Status.Code.OK);
    }

    @Override
    public boolean isReady() {
      return true;
    }

    @Override
    public boolean isCancelled() {
      return false;
    }

    @Override
    public void setOnCancelHandler(Runnable handler) {}

    @Override
    public void setOnReadyHandler(Runnable handler) {}

    @Override
    public void setCompression(String compression) {}

    @Override
    public void setMessageCompression(boolean enable) {}

    @Override
    public void disableAutoInboundFlowControl() {}

    @Override
    public void request(int count) {}
  }
}
