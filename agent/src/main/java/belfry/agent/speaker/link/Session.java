package belfry.agent.speaker.link;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Clock;
import belfry.common.Scheduler;
import belfry.common.bell.BellSink;
import belfry.common.rpc.transport.CallFailure;
import belfry.common.rpc.transport.Transport;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonMessage;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.Welcome;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * One stream to a daemon, from its hello to its end. Its caller and its owner share one lock with
 * it.
 */
final class Session extends ClientCall.Listener<DaemonMessage> {
  static final int MAX_UNANSWERED = 1024;

  /** It leaves room for the message around the bell. */
  private static final int MAX_BELL_BYTES = Transport.MAX_MESSAGE_BYTES - 16;

  private static final int WELCOME_MILLIS = 5000;
  private static final long ANSWER_NANOS = SECONDS.toNanos(5);

  /** Is told what becomes of the stream. Its monitor guards the session. */
  interface Owner {
    void welcomed(Session session, Welcome welcome);

    void canPlayChanged();

    void undelivered(BellEvent bell, Consumer<BellOutcome> reply);

    void ended(Session session, String reason);
  }

  private record Sent(BellEvent bell, Consumer<BellOutcome> reply) {}

  private final Owner owner;
  private final Runnable disconnect;
  private final Clock clock;
  private final Scheduler timers;
  private final ClientCall<AgentMessage, DaemonMessage> call;

  @GuardedBy("owner")
  private final DaemonClock daemonClock = new DaemonClock();

  @GuardedBy("owner")
  private final Map<Long, Sent> unanswered = new LinkedHashMap<>();

  @GuardedBy("owner")
  private Runnable cancelWatchdog = () -> {};

  @GuardedBy("owner")
  private final OwnHold hold;

  @GuardedBy("owner")
  private Runnable cancelCount = () -> {};

  @GuardedBy("owner")
  private String lastClass = "";

  @GuardedBy("owner")
  private boolean ended;

  private volatile boolean welcomed;
  private volatile boolean canPlay;

  Session(
      Owner owner,
      ClientCall<AgentMessage, DaemonMessage> call,
      Runnable disconnect,
      Clock clock,
      Scheduler timers) {
    this.owner = owner;
    this.call = call;
    this.disconnect = disconnect;
    this.clock = clock;
    this.timers = timers;
    hold = new OwnHold(clock);
  }

  void open(Hello hello) {
    synchronized (owner) {
      expectWordWithin(WELCOME_MILLIS);
      call.start(this, new Metadata());
      call.request(Integer.MAX_VALUE);
      if (!ended) {
        call.sendMessage(AgentMessage.newBuilder().setHello(hello).build());
      }
    }
  }

  boolean canPlay() {
    return canPlay;
  }

  /** The last half of the room for unanswered bells is not for one program's flood. */
  void send(BellEvent bell, Consumer<BellOutcome> reply) {
    synchronized (owner) {
      if (hold.dropIfHeld(bell)) {
        reply.accept(BellSink.outcome(bell, Fate.FATE_BUSY));
        return;
      }
      if (unanswered.size()
          >= (bell.getClientClass().equals(lastClass) ? MAX_UNANSWERED / 2 : MAX_UNANSWERED)) {
        reply.accept(BellSink.outcome(bell, Fate.FATE_FLOOD));
        return;
      }
      BellEvent leaving =
          bell.toBuilder().setDeadlineNanos(daemonClock.toDaemon(bell.getDeadlineNanos())).build();
      if (leaving.getSerializedSize() > MAX_BELL_BYTES) {
        reply.accept(BellSink.outcome(bell, Fate.FATE_INVALID));
        return;
      }
      call.sendMessage(
          AgentMessage.newBuilder().setBell(leaving).setDropped(hold.takeUntold()).build());
      unanswered.put(bell.getSequence(), new Sent(bell, reply));
      lastClass = bell.getClientClass();
    }
  }

  /** The bells dropped during a hold of which the daemon has not been told. */
  int takeUntold() {
    synchronized (owner) {
      return hold.takeUntold();
    }
  }

  void tellDropped(int bells) {
    synchronized (owner) {
      if (bells > 0 && !ended) {
        call.sendMessage(AgentMessage.newBuilder().setDropped(bells).build());
      }
    }
  }

  void tellUndelivered(int bells) {
    synchronized (owner) {
      if (bells > 0 && !ended) {
        call.sendMessage(AgentMessage.newBuilder().setUndelivered(bells).build());
      }
    }
  }

  @Override
  public void onMessage(DaemonMessage message) {
    synchronized (owner) {
      if (ended) {
        return;
      }
      long now = clock.nanos();
      daemonClock.sample(message.getClockNanos(), now);
      expectWordWithin(
          Math.max(1000, Integer.toUnsignedLong(message.getHeartbeatMillis())) * 8 / 5);
      boolean changed = canPlay != message.getCanPlay();
      canPlay = message.getCanPlay();
      if (message.hasWelcome()) {
        welcomed = true;
        owner.welcomed(this, message.getWelcome());
      } else if (changed) {
        owner.canPlayChanged();
      }
      if (message.getHoldMillis() != 0) {
        cancelCount.run();
        // The count goes with the next bell, or alone if none comes.
        cancelCount =
            timers.after(
                hold.begin(message.getHoldMillis()) + OwnHold.PAUSE_MILLIS,
                () -> tellDropped(takeUntold()));
      }
      for (long sequence : message.getBusyList()) {
        settle(BellOutcome.newBuilder().setSequence(sequence).setFate(Fate.FATE_BUSY).build());
      }
      if (message.hasOutcome()) {
        settle(message.getOutcome());
      }
      giveUpOnBellsBefore(now - ANSWER_NANOS);
    }
  }

  @Override
  public void onClose(Status status, Metadata trailers) {
    CallFailure failure = CallFailure.of(status);
    end(
        status.isOk()
            ? "it closed the stream"
            : welcomed && failure.reason() == CallFailure.Reason.HUNG_UP
                ? "it hung up"
                : failure.getMessage());
  }

  /** Bells in flight are not sent again: they may have sounded. */
  void end(String reason) {
    synchronized (owner) {
      if (!ended) {
        ended = true;
        cancelWatchdog.run();
        cancelCount.run();
        disconnect.run();
        giveUpOnBellsBefore(Long.MAX_VALUE);
        owner.ended(this, reason);
      }
    }
  }

  @GuardedBy("owner")
  private void settle(BellOutcome outcome) {
    Sent answered = unanswered.remove(outcome.getSequence());
    if (answered != null) {
      answered.reply().accept(outcome);
    }
  }

  @GuardedBy("owner")
  private void giveUpOnBellsBefore(long nanos) {
    for (Iterator<Sent> oldest = unanswered.values().iterator(); oldest.hasNext(); ) {
      Sent sent = oldest.next();
      if (sent.bell().getTimeNanos() >= nanos) {
        return;
      }
      oldest.remove();
      owner.undelivered(sent.bell(), sent.reply());
    }
  }

  @GuardedBy("owner")
  private void expectWordWithin(long millis) {
    cancelWatchdog.run();
    cancelWatchdog = timers.after(millis, () -> end("no answer"));
  }
}
