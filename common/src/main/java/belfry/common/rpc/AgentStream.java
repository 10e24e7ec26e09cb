package belfry.common.rpc;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Text;
import belfry.common.bell.BellSink;
import belfry.common.options.Command;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonMessage;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.Welcome;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The serving end of one agent's stream. The network thread owns it. A bell's outcome may come on
 * any thread, and is handed to the network thread, which would have to write it in any case.
 *
 * @param <S> what takes this agent's bells
 */
public final class AgentStream<S extends BellSink> implements StreamObserver<AgentMessage> {
  private static final long HELLO_NANOS = SECONDS.toNanos(10);

  private static final Status FLOODING =
      Status.RESOURCE_EXHAUSTED.withDescription(
          "this client sent over "
              + StreamLimits.MAX_THROUGH_HOLDS
              + " bells while the busy speaker had asked it to hold them;"
              + " obey hold_millis, or upgrade Belfry on its machine");

  /** Decides who an agent is, from its hello. */
  public interface Greeter<S> {
    /** If the agent may not ring, this throws the status that ends its stream. */
    S greet(Hello hello) throws StatusException;
  }

  private final AgentStreams<S> streams;
  private final ServerCallStreamObserver<DaemonMessage> agent;
  private final Greeter<S> greeter;
  private final long opened;
  private final Hold hold;
  private final BusyReplies busyReplies;

  private @Nullable S sink;
  private int unanswered;
  private boolean agentIsDone;
  private boolean ended;

  AgentStream(
      AgentStreams<S> streams, ServerCallStreamObserver<DaemonMessage> agent, Greeter<S> greeter) {
    this.streams = streams;
    this.agent = agent;
    this.greeter = greeter;
    opened = streams.clock.nanos();
    hold = new Hold(streams.clock, streams.holdTimes, streams.surge);
    busyReplies = new BusyReplies(streams.clock, streams.network, this::sendBusyReplies);
  }

  /** Null until the agent's hello has been accepted. */
  public @Nullable S sink() {
    streams.network.check();
    return sink;
  }

  @Override
  public void onNext(AgentMessage message) {
    streams.network.check();
    if (ended) {
      return;
    }
    if (sink != null) {
      take(sink, message);
    } else if (message.hasHello()) {
      greet(message.getHello());
    } else {
      end(Status.FAILED_PRECONDITION.withDescription("a stream opens with a hello"));
    }
  }

  @Override
  public void onError(Throwable cause) {
    end(Status.CANCELLED);
  }

  @Override
  public void onCompleted() {
    streams.network.check();
    agentIsDone = true;
    endIfAllAnswered();
  }

  /** Ends the stream with that status, unless it has ended already. */
  public void end(Status status) {
    streams.network.check();
    if (ended) {
      return;
    }
    ended = true;
    streams.remove(this);
    if (sink != null) {
      streams.onEnd.accept(sink);
    }
    if (status.isOk()) {
      agent.onCompleted();
    } else {
      agent.onError(status.asRuntimeException());
    }
  }

  public void dismissJob(long id) {
    streams.network.check();
    send(DaemonMessage.newBuilder().setDismissJob(id));
  }

  /** Sends a heartbeat, or ends a stream whose hello is overdue. */
  void beat() {
    if (sink != null) {
      send(DaemonMessage.newBuilder());
    } else if (streams.clock.nanos() - opened > HELLO_NANOS) {
      end(Status.DEADLINE_EXCEEDED.withDescription("no hello came"));
    }
  }

  private void greet(Hello hello) {
    if (Stream.of(hello.getHost(), hello.getDisplay(), hello.getVersion())
        .anyMatch(text -> text.length() > Text.MAX_LENGTH)) {
      end(
          Status.INVALID_ARGUMENT.withDescription(
              "a string is over " + Text.MAX_LENGTH + " characters"));
      return;
    }
    try {
      sink = greeter.greet(hello);
      send(
          DaemonMessage.newBuilder()
              .setWelcome(Welcome.newBuilder().setVersion(Command.version())));
    } catch (StatusException refused) {
      end(refused.getStatus());
    }
  }

  private void take(S known, AgentMessage message) {
    if (message.hasDropped()) {
      long dropped = Integer.toUnsignedLong(message.getDropped());
      hold.obeyed(dropped);
      count(known, Fate.FATE_BUSY, dropped);
    }
    count(known, Fate.FATE_UNDELIVERED, Integer.toUnsignedLong(message.getUndelivered()));
    if (message.hasBell()) {
      ring(known, message.getBell());
    } else if (streams.page != null) {
      streams.page.take(known, message);
    }
  }

  private void count(S known, Fate fate, long bells) {
    if (bells > 0) {
      streams.drops.count(known, fate, bells);
    }
  }

  private void ring(S known, BellEvent bell) {
    if (!bell.getRehearsal()) {
      hold.rang(bell);
    }
    if (hold.isIgnored()) {
      count(known, Fate.FATE_FLOOD, 1);
      sendBusyReplies();
      end(FLOODING);
      return;
    }
    unanswered++;
    Thread networkThread = Thread.currentThread();
    known.ring(bell, outcome -> answerOn(networkThread, outcome));
  }

  /**
   * An outcome that is already on the network thread is not queued. It would wait until thousands
   * of a flood's bells had been read, and the hold that it begins would come too late for them.
   */
  private void answerOn(Thread networkThread, BellOutcome outcome) {
    if (Thread.currentThread() == networkThread) {
      answer(outcome);
    } else {
      streams.network.execute(() -> answer(outcome));
    }
  }

  private void answer(BellOutcome outcome) {
    unanswered--;
    // An agent that cannot be told of a hold must not be blamed for ringing through it.
    int holdMillis = canSend() ? hold.beginIfDue(outcome.getFate()) : 0;
    if (holdMillis > 0) {
      send(
          DaemonMessage.newBuilder()
              .setOutcome(outcome)
              .addAllBusy(busyReplies.take())
              .setHoldMillis(holdMillis));
    } else if (!busyReplies.gather(outcome)) {
      send(DaemonMessage.newBuilder().setOutcome(outcome));
    }
    endIfAllAnswered();
  }

  private void sendBusyReplies() {
    List<Long> gathered = busyReplies.take();
    if (!gathered.isEmpty()) {
      send(DaemonMessage.newBuilder().addAllBusy(gathered));
    }
  }

  private void endIfAllAnswered() {
    if (agentIsDone && unanswered == 0) {
      sendBusyReplies();
      end(Status.OK);
    }
  }

  /** False while the agent does not read. It then loses messages, which would pile up here. */
  private boolean canSend() {
    return !ended && agent.isReady();
  }

  private void send(DaemonMessage.Builder message) {
    if (canSend() || message.hasWelcome()) {
      agent.onNext(
          message
              .setClockNanos(streams.clock.nanos())
              .setCanPlay(streams.canPlay.getAsBoolean())
              .setHeartbeatMillis(streams.beatMillis())
              .setServesPage(streams.page != null && streams.page.isServed())
              .build());
    }
  }
}
