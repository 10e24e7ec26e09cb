package belfry.common.rpc;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Text;
import belfry.common.bell.BellSink;
import belfry.common.options.Command;
import belfry.common.rpc.transport.Peer;
import belfry.common.rpc.transport.SendWindow;
import belfry.common.rpc.transport.Transport;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonMessage;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.Welcome;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.ArrayList;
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

  /** The capability of an agent that drops its own bells when it is told to. */
  public static final String HOLD = "hold";

  /**
   * The capability of an agent that reports its undelivered bells after the welcome. The count in a
   * hello misses those of the handshake, and comes twice if two attempts get through.
   */
  public static final String UNDELIVERED = "undelivered";

  /** An agent obeys no longer hold, so that a faulty daemon cannot silence it. */
  public static final int MAX_HOLD_MILLIS = 10_000;

  /** How long a backlog is collected, since it may arrive in several packets. */
  private static final int BACKLOG_MILLIS = 20;

  private static final long HELLO_NANOS = SECONDS.toNanos(10);

  /** Decides who an agent is, from its hello. */
  public interface Greeter<S> {
    /** Throws the status that ends the stream, if the agent may not ring. */
    S greet(Hello hello) throws StatusException;
  }

  private final AgentStreams<S> streams;
  private final Greeter<S> greeter;
  private final long opened;
  private final SendWindow window;
  private volatile @Nullable S sink;

  /** The bells that waited behind a closed window, as far as they have been read. */
  @GuardedBy("this")
  private final List<BellEvent> backlog = new ArrayList<>();

  @GuardedBy("this")
  private final Hold hold;

  @GuardedBy("this")
  private boolean obeysHold;

  @GuardedBy("this")
  private final ServerCallStreamObserver<DaemonMessage> agent;

  @GuardedBy("this")
  private final BusyReplies busyReplies;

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
    window = Peer.current().window;
    busyReplies = new BusyReplies(streams.clock, Transport::after, this::sendBusyReplies);
    hold = new Hold(streams.clock, streams.holdTimes);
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
    } else {
      countDropped(known, Integer.toUnsignedLong(message.getDropped()));
      countUndelivered(known, message.getUndelivered());
      if (message.hasBell() && expectOutcome()) {
        take(known, message.getBell());
      }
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
      sendBeat();
    } else if (streams.clock.nanos() - opened > HELLO_NANOS) {
      end(Status.DEADLINE_EXCEEDED.withDescription("no hello came"));
    }
  }

  /** A held agent is told too, since it may have somewhere else to ring. */
  void announce() {
    if (sink != null) {
      send(DaemonMessage.newBuilder());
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
    synchronized (this) {
      obeysHold = hello.getCapabilitiesList().contains(HOLD);
    }
    try {
      S known = greeter.greet(hello);
      sink = known;
      if (!hello.getCapabilitiesList().contains(UNDELIVERED)) {
        countUndelivered(known, hello.getUndelivered());
      }
      send(
          DaemonMessage.newBuilder()
              .setWelcome(
                  Welcome.newBuilder().setVersion(Command.version()).addCapabilities(REHEARSAL)));
    } catch (StatusException refused) {
      end(refused.getStatus());
    }
  }

  private void take(S known, BellEvent bell) {
    if (bell.getRehearsal()) {
      known.ring(bell, this::answer);
    } else if (!joinBacklog(known, bell)) {
      ring(known, bell);
    }
  }

  /** Returns false for a bell that did not wait behind a closed window. */
  private synchronized boolean joinBacklog(S known, BellEvent bell) {
    if (backlog.isEmpty()) {
      if (obeysHold || !hold.beginsBacklog(bell)) {
        return false;
      }
      hold.end();
      Transport.after(BACKLOG_MILLIS, () -> judgeNewest(known));
    }
    backlog.add(bell);
    return true;
  }

  /** All but the newest are answered as busy, and that too unless it could still sound. */
  private void judgeNewest(S known) {
    BellEvent newest;
    int refused;
    synchronized (this) {
      int last = backlog.size() - 1;
      newest = ended || hold.isStale(backlog.get(last)) ? null : backlog.remove(last);
      refused = backlog.size();
      unanswered -= refused;
      backlog.forEach(bell -> busyReplies.add(bell.getSequence()));
      backlog.clear();
      sendBusyReplies();
      endIfAllAnswered();
    }
    countDropped(known, refused);
    if (newest != null) {
      ring(known, newest);
    }
  }

  private void ring(S known, BellEvent bell) {
    synchronized (this) {
      hold.rang(bell);
    }
    known.ring(bell, this::answer);
  }

  private void countDropped(S known, long bells) {
    if (bells > 0) {
      synchronized (this) {
        // A count means that the agent has ended its hold, which a pause does early.
        if (obeysHold) {
          hold.end();
        }
        hold.dropped(bells);
      }
      streams.drops.count(known, Fate.FATE_BUSY, bells);
    }
  }

  private void countUndelivered(S known, int bells) {
    if (bells != 0) {
      streams.drops.count(known, Fate.FATE_UNDELIVERED, Integer.toUnsignedLong(bells));
    }
  }

  /**
   * At each message an agent gives up on bells that have waited five seconds. So one behind a
   * closed window gets no heartbeat, and the next that it hears is their answer.
   */
  private synchronized void sendBeat() {
    if (obeysHold || (hold.millisUntilSettled() == 0 && backlog.isEmpty())) {
      send(DaemonMessage.newBuilder());
    }
  }

  private synchronized boolean expectOutcome() {
    unanswered++;
    return !ended;
  }

  private synchronized void answer(BellOutcome outcome) {
    unanswered--;
    int millis = hold.beginIfDue(outcome.getFate());
    if (millis > 0) {
      if (!obeysHold) {
        window.setClosed(true);
        Transport.after(millis, () -> window.setClosed(false));
      }
      send(
          DaemonMessage.newBuilder()
              .setOutcome(outcome)
              .addAllBusy(busyReplies.take())
              .setHoldMillis(obeysHold ? millis : 0));
    } else if (!busyReplies.gather(outcome)) {
      send(DaemonMessage.newBuilder().setOutcome(outcome));
    }
    endIfAllAnswered();
  }

  private synchronized void sendBusyReplies() {
    List<Long> gathered = busyReplies.take();
    if (!gathered.isEmpty()) {
      send(DaemonMessage.newBuilder().addAllBusy(gathered));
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
              .setHeartbeatMillis(
                  streams.beatMillis() + (obeysHold ? 0 : hold.millisUntilSettled()))
              .build());
    }
  }
}
