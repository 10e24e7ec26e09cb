package belfry.agent.link;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.net.Transport;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonMessage;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.RingGrpc;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** One stream to a daemon, from its hello to its end. It shares its speaker's lock. */
final class Session extends ClientCall.Listener<DaemonMessage> {
  private static final int WELCOME_MILLIS = 5000;
  private static final int MAX_UNANSWERED = 1024;
  private static final long ANSWER_NANOS = SECONDS.toNanos(5);

  private final RemoteSpeaker speaker;
  private final ManagedChannel channel;
  private final ClientCall<AgentMessage, DaemonMessage> call;
  private final DaemonClock clock = new DaemonClock();
  private final Map<Long, BellEvent> unanswered = new LinkedHashMap<>();
  private Runnable cancelWatchdog = () -> {};
  private String lastClass = "";
  private volatile boolean welcomed;
  private boolean canPlay;
  private boolean ended;

  Session(RemoteSpeaker speaker, ManagedChannel channel) {
    this.speaker = speaker;
    this.channel = channel;
    call = channel.newCall(RingGrpc.getStreamMethod(), CallOptions.DEFAULT);
  }

  void open(Hello hello) {
    expectWordWithin(WELCOME_MILLIS);
    call.start(this, new Metadata());
    call.request(Integer.MAX_VALUE);
    if (!ended) {
      call.sendMessage(AgentMessage.newBuilder().setHello(hello).build());
    }
  }

  boolean canPlay() {
    return canPlay;
  }

  /** Returns false if too many await an answer. The last half of the room is not for a flood. */
  boolean send(BellEvent bell) {
    if (unanswered.size()
        >= (bell.getClientClass().equals(lastClass) ? MAX_UNANSWERED / 2 : MAX_UNANSWERED)) {
      return false;
    }
    // A path means nothing on another machine, and would tell it of ours.
    String key = bell.getSound().substring(bell.getSound().lastIndexOf('/') + 1);
    BellEvent.Builder sent =
        bell.toBuilder().setSound(key).setDeadlineNanos(clock.toDaemon(bell.getDeadlineNanos()));
    call.sendMessage(AgentMessage.newBuilder().setBell(sent).build());
    unanswered.put(bell.getSequence(), bell);
    lastClass = bell.getClientClass();
    return true;
  }

  @Override
  public void onMessage(DaemonMessage message) {
    synchronized (speaker) {
      if (ended) {
        return;
      }
      long now = System.nanoTime();
      clock.sample(message.getClockNanos(), now);
      expectWordWithin(
          Math.max(1000, Integer.toUnsignedLong(message.getHeartbeatMillis())) * 8 / 5);
      boolean changed = canPlay != message.getCanPlay();
      canPlay = message.getCanPlay();
      if (message.hasWelcome()) {
        welcomed = true;
        speaker.welcomed(this, message.getWelcome());
      } else if (changed) {
        speaker.listener.changed();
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
    end(
        status.isOk()
            ? "it closed the stream"
            : welcomed
                ? Transport.reason(status.asException())
                : Transport.refusal(status.asException()));
  }

  /** Bells in flight are not sent again: they may have sounded. */
  void end(String reason) {
    synchronized (speaker) {
      if (!ended) {
        ended = true;
        cancelWatchdog.run();
        channel.shutdownNow();
        giveUpOnBellsBefore(Long.MAX_VALUE);
        speaker.ended(this, reason);
      }
    }
  }

  private void settle(BellOutcome outcome) {
    BellEvent answered = unanswered.remove(outcome.getSequence());
    if (answered != null) {
      speaker.listener.settled(answered, outcome);
    }
  }

  private void giveUpOnBellsBefore(long nanos) {
    for (Iterator<BellEvent> oldest = unanswered.values().iterator(); oldest.hasNext(); ) {
      BellEvent bell = oldest.next();
      if (bell.getTimeNanos() >= nanos) {
        return;
      }
      oldest.remove();
      speaker.undelivered(bell);
    }
  }

  private void expectWordWithin(long millis) {
    cancelWatchdog.run();
    cancelWatchdog = Transport.after(millis, () -> end("no answer"));
  }
}
