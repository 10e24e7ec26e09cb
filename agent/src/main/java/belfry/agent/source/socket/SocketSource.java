package belfry.agent.source.socket;

import belfry.agent.bell.AllowList;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Program;
import belfry.agent.bell.Sender;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Tone;
import belfry.agent.bell.Work;
import belfry.agent.source.Receiver;
import belfry.agent.source.Source;
import belfry.common.Clock;
import belfry.common.Text;
import belfry.common.bell.BellSink;
import belfry.common.bell.BellWords;
import belfry.common.bell.Kind;
import belfry.common.bell.ReportedBell;
import belfry.common.bell.Speaker;
import belfry.common.paths.Sockets;
import belfry.common.posix.Posix;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.HookReport;
import belfry.v1.Origin;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Bells that come by the agent's socket. They wait here for the event loop, which then treats them
 * like any other. The caller may be on another machine, so nothing that it says may name a file.
 */
public final class SocketSource implements Source {
  private static final int MAX_QUEUED = 256;

  private record Queued(
      BellEvent sent,
      HookReport hook,
      Sender sender,
      long rungNanos,
      Consumer<BellOutcome> reply) {}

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
    return (sent, reply) ->
        ring(sent, HookReport.getDefaultInstance(), senderOf(sent, peer), reply);
  }

  /** For any thread. */
  void report(HookReport report, int peer, Consumer<BellOutcome> reply) {
    BellEvent bell = ReportedBell.of(report);
    Sender sender =
        new Sender(
            peer,
            claimsThisMachine(bell) ? report.getPidStart() : 0,
            windowOnOurDisplay(bell),
            roleOf(report),
            new Sender.FarLogin(report.getLogin(), report.getOutOfSight()));
    ring(bell, report, sender, reply);
  }

  private void ring(BellEvent sent, HookReport hook, Sender sender, Consumer<BellOutcome> reply) {
    long now = clock.nanos();
    long rung =
        sent.getDeadlineNanos() == 0
            ? now
            : Math.min(now, sent.getDeadlineNanos() - Speaker.FRESH_NANOS);
    if (sent.getRehearsal()) {
      reply.accept(
          BellSink.outcome(sent, canPlay.getAsBoolean() ? Fate.FATE_SILENT : Fate.FATE_NO_OUTPUT));
    } else if (queue.offer(new Queued(sent, hook, sender, rung, reply))) {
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
          toBell(next.sent(), next.rungNanos()).reportedAs(next.hook()),
          next.sender(),
          outcome -> {
            if (!answered.getAndSet(true)) {
              next.reply().accept(AllowList.outcome(outcome, next.sent().getSequence()));
            }
          });
    }
    return next != null;
  }

  @Override
  public int[] descriptors() {
    return new int[0];
  }

  private Bell toBell(BellEvent sent, long rungNanos) {
    Tone tone =
        new Tone(
            percent(sent),
            sent.getPitchHertz() == 0 ? 400 : sent.getPitchHertz(),
            sent.getDurationMillis() == 0 ? 100 : sent.getDurationMillis(),
            0,
            0,
            false);
    Work work =
        new Work(
            Text.cut(sent.getCommand()),
            Kind.of(sent.getKind()),
            Text.cut(sent.getDir()),
            Text.cut(Text.lastPart(sent.getProject())),
            sent.hasSeconds() ? OptionalInt.of(sent.getSeconds()) : OptionalInt.empty(),
            sent.hasExitStatus() ? OptionalInt.of(sent.getExitStatus()) : OptionalInt.empty());
    return new Bell(
        Stamp.at(rungNanos),
        Origin.ORIGIN_SOCKET,
        Text.cut(sent.getName()),
        tone,
        0,
        program(sent),
        work,
        Place.UNKNOWN,
        Text.cut(Text.lastPart(sent.getSound())));
  }

  private static Program program(BellEvent sent) {
    String host = BellWords.host(sent);
    return new Program(
        Text.cut(sent.getClientClass()),
        Text.cut(sent.getInstance()),
        host.equals(Posix.hostName()) ? "" : Text.cut(host),
        Text.cut(sent.getTitle()),
        sent.getPid(),
        0,
        0);
  }

  private static Sender.Role roleOf(HookReport report) {
    return switch (report.getCause()) {
      case CAUSE_SHELL_HOOK ->
          report.getReadInput() ? Sender.Role.SHELL_HOOK_AFTER_INPUT : Sender.Role.SHELL_HOOK;
      case CAUSE_NEWS -> Sender.Role.CODING_AGENT_HOOK;
      case CAUSE_NEWS_AGAIN -> Sender.Role.CODING_AGENT_HOOK_AGAIN;
      case CAUSE_PROMPT -> Sender.Role.ANSWER;
      case CAUSE_UNSPECIFIED, UNRECOGNIZED -> Sender.Role.OTHER;
      default -> Sender.Role.TOOL_END;
    };
  }

  /**
   * A bell's place is normally where its sender runs. That is not so for a sample, or for a bell
   * that another agent has identified and passes on, so those have no peer.
   */
  private Sender senderOf(BellEvent sent, int peer) {
    if (sent.getSample()) {
      return new Sender(0, 0, 0, Sender.Role.SAMPLE);
    }
    if (sent.getAttributedNanos() != 0) {
      return Sender.NONE;
    }
    return new Sender(peer, 0, windowOnOurDisplay(sent), Sender.Role.OTHER);
  }

  private int windowOnOurDisplay(BellEvent sent) {
    boolean ours = claimsThisMachine(sent) && Sockets.seat(sent.getDisplay()).equals(seat);
    return ours ? sent.getWindow() : 0;
  }

  private static boolean claimsThisMachine(BellEvent sent) {
    return BellWords.host(sent).equals(Posix.hostName());
  }

  /**
   * The bell's volume. A caller's gain is normally ignored, since the agent applies its own
   * -volume. It counts if the caller gave no volume, or asked for silence.
   */
  private static int percent(BellEvent sent) {
    if (sent.hasGain() && (sent.getVolume() == 0 || sent.getGain() == 0)) {
      return Math.max(0, Math.min(100, Math.round(100 * sent.getGain())));
    }
    return sent.getVolume() == 0
        ? Tone.PLAIN_PERCENT
        : (int) Math.min(100, Integer.toUnsignedLong(sent.getVolume()));
  }
}
