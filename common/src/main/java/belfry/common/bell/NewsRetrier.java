package belfry.common.bell;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.Clock;
import belfry.common.Owner;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Tries news again and again, for a minute, until it sounds. An agent has one of these, and a
 * daemon has one for each client that does not retry for itself.
 *
 * <p>Each try is a copy with the same id and, like a beep, a deadline one second away. So no copy
 * lingers in a stalled daemon, to sound there after another speaker has played the news.
 *
 * <p>Every piece gets its first try at once. After that only the oldest is tried, which keeps them
 * in order and costs a speaker the same however many wait. There is no timer while none waits.
 *
 * <p>Its owner is the only thread that may call it.
 */
public final class NewsRetrier {
  static final int MAX_PENDING = 256;

  /** One script that rings in a loop must leave room for the news of others. */
  static final int MAX_PENDING_OF_A_PROGRAM = 64;

  private static final int FIRST_PAUSE_MILLIS = 100;
  private static final int PAUSE_GROWTH_MILLIS = 20;
  private static final int LONGEST_PAUSE_MILLIS = 1000;

  private final Owner owner;
  private final Clock clock;

  /** Oldest first. */
  private final List<Piece> pending = new ArrayList<>();

  public NewsRetrier(Owner owner, Clock clock) {
    this.owner = owner;
    this.clock = clock;
  }

  /**
   * Rings the bell as news. {@code reply} is given the bell's final outcome, on the owner. Before
   * that it gets {@code FATE_PENDING} once, if a fault delays the bell.
   *
   * @param bell must have a {@link News#newId}
   */
  public void ring(BellEvent bell, BellSink speaker, Consumer<BellOutcome> reply) {
    owner.check();
    if (!hasRoomFor(bell)) {
      reply.accept(BellSink.outcome(bell, Fate.FATE_FLOOD));
      return;
    }
    Piece piece = new Piece(bell, speaker, reply);
    pending.add(piece);
    piece.send();
  }

  /** Makes no more tries for the news that rang at that time. It keeps the fate of its last try. */
  public void withdraw(long timeNanos) {
    owner.check();
    for (Piece piece : List.copyOf(pending)) {
      if (piece.bell.getTimeNanos() == timeNanos) {
        piece.withdrawn = true;
        piece.endIfWithdrawn();
      }
    }
  }

  /** Makes no more tries for any news that is pending now, since a mute has begun. */
  public void muteAll() {
    owner.check();
    List<Piece> all = List.copyOf(pending);
    for (Piece piece : all) {
      piece.withdrawn = true;
      piece.muted = true;
    }
    all.forEach(Piece::endIfWithdrawn);
  }

  /** Gives all pending news an outcome now, since the owner is about to stop. */
  public void close() {
    owner.check();
    List<Piece> all = List.copyOf(pending);
    all.forEach(piece -> piece.withdrawn = true);
    all.forEach(Piece::giveUp);
  }

  private boolean hasRoomFor(BellEvent bell) {
    long ofProgram = pending.stream().filter(piece -> isSameProgram(piece.bell, bell)).count();
    return pending.size() < MAX_PENDING && ofProgram < MAX_PENDING_OF_A_PROGRAM;
  }

  private static boolean isSameProgram(BellEvent one, BellEvent other) {
    return one.getClientClass().equals(other.getClientClass())
        && one.getCommand().equals(other.getCommand());
  }

  /** One piece of news, from its first try to its final outcome. */
  private final class Piece {
    final BellEvent bell;
    private final BellSink speaker;
    private final Consumer<BellOutcome> reply;
    private final long giveUpAt = clock.nanos() + MILLISECONDS.toNanos(News.TRYING_MILLIS);
    private Runnable cancelTimer = () -> {};
    private Fate lastFault = Fate.FATE_LATE;
    private int tries;
    private long deadline;
    private boolean awaitsAnswer;
    private boolean saidPending;
    boolean withdrawn;
    boolean muted;

    Piece(BellEvent bell, BellSink speaker, Consumer<BellOutcome> reply) {
      this.bell = bell;
      this.speaker = speaker;
      this.reply = reply;
    }

    void send() {
      tries++;
      awaitsAnswer = true;
      deadline = clock.nanos() + Speaker.FRESH_NANOS;
      // A try that is never answered must not hold up the news behind it for ever.
      cancelTimer = owner.after(News.TRYING_MILLIS, this::giveUp);
      speaker.ring(
          bell.toBuilder().setDeadlineNanos(deadline).build(),
          outcome -> owner.execute(() -> answered(outcome)));
    }

    private void answered(BellOutcome outcome) {
      if (!awaitsAnswer) {
        return;
      }
      awaitsAnswer = false;
      cancelTimer.run();
      if (!News.isWorthARetry(outcome.getFate())) {
        end(outcome);
        return;
      }
      lastFault = outcome.getFate();
      if (withdrawn || clock.nanos() >= giveUpAt) {
        giveUp();
        return;
      }
      if (!saidPending && lastFault != Fate.FATE_OVERLAP) {
        saidPending = true;
        reply.accept(BellSink.outcome(bell, Fate.FATE_PENDING));
      }
      if (pending.indexOf(this) == 0) {
        retryAfter(
            Math.min(LONGEST_PAUSE_MILLIS, FIRST_PAUSE_MILLIS + PAUSE_GROWTH_MILLIS * (tries - 1)));
      }
    }

    /** A copy that got no answer could still sound, so the next one waits until it is too late. */
    private void retryAfter(long millis) {
      long staleIn =
          lastFault == Fate.FATE_UNDELIVERED ? NANOSECONDS.toMillis(deadline - clock.nanos()) : 0;
      cancelTimer = owner.after(Math.max(millis, staleIn), this::send);
    }

    /** A try that is on its way may yet sound, so its answer is awaited. */
    void endIfWithdrawn() {
      if (!awaitsAnswer) {
        giveUp();
      }
    }

    void giveUp() {
      boolean turnNeverCame = lastFault == Fate.FATE_OVERLAP && !withdrawn;
      Fate fate = turnNeverCame ? Fate.FATE_LATE : lastFault;
      end(BellSink.outcome(bell, muted ? Fate.FATE_MUTED : fate));
    }

    private void end(BellOutcome outcome) {
      boolean wasOldest = pending.indexOf(this) == 0;
      if (!pending.remove(this)) {
        return;
      }
      awaitsAnswer = false;
      cancelTimer.run();
      if (wasOldest && !pending.isEmpty() && !pending.get(0).awaitsAnswer) {
        pending.get(0).retryAfter(0);
      }
      reply.accept(outcome);
    }
  }
}
