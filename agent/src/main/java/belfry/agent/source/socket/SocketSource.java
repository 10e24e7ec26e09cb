package belfry.agent.source.socket;

import belfry.agent.bell.AllowList;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Sender;
import belfry.agent.bell.SentBell;
import belfry.agent.source.Receiver;
import belfry.agent.source.Source;
import belfry.common.Clock;
import belfry.common.bell.BellSink;
import belfry.common.bell.BellWords;
import belfry.common.bell.ReportedBell;
import belfry.common.bell.Speaker;
import belfry.common.paths.Sockets;
import belfry.common.posix.Posix;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.HookReport;
import belfry.v1.Origin;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Bells that come by the agent's socket. They wait here for the event loop, which then treats them
 * like any other.
 */
public final class SocketSource implements Source {
  private static final int MAX_QUEUED = 1024;

  /** The rest of the queue is kept for news, so that a flood of beeps cannot crowd that out. */
  private static final int MAX_QUEUED_BEEPS = 256;

  private record Queued(Bell bell, long sequence, Sender sender, Consumer<BellOutcome> reply) {}

  private final Queue<Queued> queue = new ArrayBlockingQueue<>(MAX_QUEUED);
  private final String seat;
  private final Clock clock;
  private final Runnable wake;
  private final BooleanSupplier canPlay;
  private final Receiver receiver;

  /** {@code wake} wakes the event loop. */
  public SocketSource(
      String seat, Clock clock, Runnable wake, BooleanSupplier canPlay, Receiver receiver) {
    this.seat = seat;
    this.clock = clock;
    this.wake = wake;
    this.canPlay = canPlay;
    this.receiver = receiver;
  }

  /** For any thread. {@code peer} is the process that sends the bells, or 0. */
  public BellSink from(int peer) {
    return (sent, reply) -> ring(sent, hookOf(sent), senderOf(sent, peer), reply);
  }

  /** News with no kind that another agent passes on is the end of a command or a turn. */
  private static HookReport hookOf(BellEvent sent) {
    return sent.getNewsId() != 0 && sent.getKind().isEmpty()
        ? HookReport.newBuilder().setCause(HookReport.Cause.CAUSE_SHELL_HOOK).build()
        : HookReport.getDefaultInstance();
  }

  /** For any thread. */
  void report(HookReport report, int peer, Consumer<BellOutcome> reply) {
    BellEvent bell = ReportedBell.of(report);
    long pidStart = claimsThisMachine(bell) ? report.getPidStart() : 0;
    Sender sender = new Sender(peer, pidStart, windowOnOurDisplay(bell));
    ring(bell, report, sender, reply);
  }

  private void ring(BellEvent sent, HookReport hook, Sender sender, Consumer<BellOutcome> reply) {
    long now = clock.nanos();
    long rung =
        sent.getDeadlineNanos() == 0
            ? now
            : Math.min(now, sent.getDeadlineNanos() - Speaker.FRESH_NANOS);
    Bell bell = SentBell.of(sent, Origin.ORIGIN_SOCKET, rung).reportedAs(hook);
    boolean hasRoom = bell.isNews() || queue.size() < MAX_QUEUED_BEEPS;
    if (sent.getRehearsal()) {
      reply.accept(
          BellSink.outcome(sent, canPlay.getAsBoolean() ? Fate.FATE_SILENT : Fate.FATE_NO_OUTPUT));
    } else if (hasRoom && queue.offer(new Queued(bell, sent.getSequence(), sender, reply))) {
      wake.run();
    } else {
      reply.accept(BellSink.outcome(sent, Fate.FATE_FLOOD));
    }
  }

  @Override
  public boolean step() {
    Queued next = queue.poll();
    if (next != null) {
      // A rule may play several sounds, and the caller takes one answer.
      AtomicBoolean answered = new AtomicBoolean();
      receiver.receive(
          next.bell(),
          next.sender(),
          outcome -> {
            if (!answered.getAndSet(true)) {
              next.reply().accept(AllowList.outcome(outcome, next.sequence()));
            }
          });
    }
    return next != null;
  }

  @Override
  public int[] descriptors() {
    return new int[0];
  }

  /**
   * A bell's place is normally where its sender runs. That is not so for a sample, or for a bell
   * that another agent has identified and passes on, so those have no peer.
   */
  private Sender senderOf(BellEvent sent, int peer) {
    if (sent.getSample()) {
      return Sender.SAMPLE;
    }
    if (sent.getAttributedNanos() != 0) {
      return Sender.NONE;
    }
    return new Sender(peer, 0, windowOnOurDisplay(sent));
  }

  private int windowOnOurDisplay(BellEvent sent) {
    boolean ours = claimsThisMachine(sent) && Sockets.seat(sent.getDisplay()).equals(seat);
    return ours ? sent.getWindow() : 0;
  }

  private static boolean claimsThisMachine(BellEvent sent) {
    return BellWords.host(sent).equals(Posix.hostName());
  }
}
