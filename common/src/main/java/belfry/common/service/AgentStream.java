package belfry.common.service;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Text;
import belfry.common.bell.BellSink;
import belfry.common.cli.Command;
import belfry.common.net.Transport;
import belfry.v1.AgentMessage;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonMessage;
import belfry.v1.Hello;
import belfry.v1.Welcome;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The serving end of one agent's stream. Messages arrive on the network thread.
 *
 * @param <S> what takes this agent's bells
 */
public final class AgentStream<S extends BellSink> implements StreamObserver<AgentMessage> {
  /** The capability of a server that keeps a rehearsal silent. */
  public static final String REHEARSAL = "rehearsal";

  private static final long HELLO_NANOS = SECONDS.toNanos(10);

  /** Decides who an agent is, from its hello. */
  public interface Greeter<S> {
    /** Throws the status that ends the stream, if the agent may not ring. */
    S greet(Hello hello) throws StatusException;
  }

  private final AgentStreams<S> streams;
  private final Greeter<S> greeter;
  private final long opened;
  private volatile @Nullable S sink;

  @GuardedBy("this")
  private final ServerCallStreamObserver<DaemonMessage> agent;

  @GuardedBy("this")
  private final BusyReplies busyReplies = new BusyReplies(Transport::after, this::sendBusyReplies);

  @GuardedBy("this")
  private boolean ended;

  @GuardedBy("this")
  private boolean agentIsDone;

  @GuardedBy("this")
  private int unanswered;

  AgentStream(
      AgentStreams<S> streams, ServerCallStreamObserver<DaemonMessage> agent, Greeter<S> greeter) {
    this.streams = streams;
    this.agent = agent;
    this.greeter = greeter;
    opened = streams.clock.nanos();
  }

  /** Null until the hello. */
  public @Nullable S sink() {
    return sink;
  }

  @Override
  public void onNext(AgentMessage message) {
    S known = sink;
    if (known == null && message.hasHello()) {
      greet(message.getHello());
    } else if (known == null) {
      end(Status.FAILED_PRECONDITION.withDescription("a stream opens with a hello"));
    } else if (message.hasBell() && expectOutcome()) {
      known.ring(message.getBell(), this::answer);
    }
  }

  @Override
  public void onError(Throwable cause) {
    end(Status.CANCELLED);
  }

  @Override
  public synchronized void onCompleted() {
    agentIsDone = true;
    endIfAllAnswered();
  }

  void beat() {
    if (sink != null) {
      send(DaemonMessage.newBuilder());
    } else if (streams.clock.nanos() - opened > HELLO_NANOS) {
      end(Status.DEADLINE_EXCEEDED.withDescription("no hello came"));
    }
  }

  public synchronized void end(Status status) {
    if (!ended) {
      ended = true;
      streams.remove(this);
      Optional.ofNullable(sink).ifPresent(streams.onEnd);
      if (status.isOk()) {
        agent.onCompleted();
      } else {
        agent.onError(status.asRuntimeException());
      }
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
              .setWelcome(
                  Welcome.newBuilder().setVersion(Command.version()).addCapabilities(REHEARSAL)));
    } catch (StatusException refused) {
      end(refused.getStatus());
    }
  }

  private synchronized boolean expectOutcome() {
    unanswered++;
    return !ended;
  }

  private synchronized void answer(BellOutcome outcome) {
    unanswered--;
    if (!busyReplies.hold(outcome)) {
      send(DaemonMessage.newBuilder().setOutcome(outcome));
    }
    endIfAllAnswered();
  }

  private synchronized void sendBusyReplies() {
    List<Long> held = busyReplies.release();
    if (!held.isEmpty()) {
      send(DaemonMessage.newBuilder().addAllBusy(held));
    }
  }

  @GuardedBy("this")
  private void endIfAllAnswered() {
    if (agentIsDone && unanswered == 0) {
      sendBusyReplies();
      end(Status.OK);
    }
  }

  /** An agent that does not read loses messages, so that they do not pile up here. */
  private synchronized void send(DaemonMessage.Builder message) {
    if (!ended && (agent.isReady() || message.hasWelcome())) {
      agent.onNext(
          message
              .setClockNanos(streams.clock.nanos())
              .setCanPlay(streams.canPlay.getAsBoolean())
              .setHeartbeatMillis(streams.beatMillis())
              .build());
    }
  }
}
