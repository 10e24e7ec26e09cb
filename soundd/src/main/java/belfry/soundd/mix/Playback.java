package belfry.soundd.mix;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Pools;
import belfry.common.Threads;
import belfry.v1.Fate;
import belfry.v1.Finding;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The mix thread, which owns the voices and the output, and opens the output again when it fails.
 *
 * <p>Playing a bell must never make that thread block, lock or allocate, so it has no queue of
 * tasks as other owners do. Voices reach it through a {@link VoiceQueue}, settings reach it through
 * volatile fields that it reads at each step, and a {@link Reporter} does its calling back.
 */
public final class Playback implements AutoCloseable {
  private static final int FIRST_ATTEMPT_MILLIS = 2000;
  private static final long RETRY_NANOS = SECONDS.toNanos(1);

  /** A bell makes us try a failed output again early, but never more often than this. */
  private static final long MIN_RETRY_NANOS = MILLISECONDS.toNanos(100);

  private final Output.Opener opener;
  private final Clock clock;
  private final Reporter reporter;
  private final VoiceQueue inbox = new VoiceQueue();
  private final AtomicLong underruns = new AtomicLong();
  private final CountDownLatch firstAttempt = new CountDownLatch(1);
  private final Thread mixThread = Threads.named("mix").newThread(this::mix);

  // Other threads set these, and the mix thread reads them.
  private volatile Output.@Nullable Opener takeover;
  private volatile @Nullable MixCopy copy;
  private volatile boolean reopening;
  private volatile int leadInMillis;
  private volatile boolean closed;

  // The mix thread sets these, and other threads read them.
  private volatile @Nullable Output output;
  private volatile @Nullable IOException problem;

  /**
   * @param reports runs the voices' listeners, one at a time. Its {@code execute} must not block.
   */
  public Playback(Output.Opener opener, Clock clock, Executor reports) {
    this.clock = clock;
    this.opener = opener;
    reporter = new Reporter(reports, this::problem, this::works);
  }

  /** Starts the mix thread. {@code onChange} runs whenever {@link #works} changes. */
  public void start(Runnable onChange) {
    mixThread.start();
    // The first report may have to start the network thread, which the caller need not wait for.
    Pools.work(1, 1)
        .execute(
            () -> {
              Mixer.warmUp();
              reporter.start(onChange);
            });
  }

  /**
   * Waits until the output has opened or failed to, but only for two seconds, since ALSA can take
   * half a minute to fail.
   */
  public void awaitFirstAttempt() {
    try {
      if (!firstAttempt.await(FIRST_ATTEMPT_MILLIS, MILLISECONDS) && !works()) {
        problem = new IOException("the device does not answer");
        reporter.reportSoon();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Has the output opened afresh, once it is silent. */
  public void reopen() {
    reopening = true;
    wake();
  }

  /**
   * Moves the sound to that output at once, as when headphones are plugged in. Null gives it back
   * to the usual one.
   */
  public void takeOver(Output.@Nullable Opener other) {
    takeover = other;
    wake();
  }

  public boolean isTakenOver() {
    return takeover != null;
  }

  public void copyTo(@Nullable MixCopy newCopy) {
    copy = newCopy;
  }

  public OutputFault.Kind fault() {
    return OutputFault.kindOf(problem);
  }

  public void play(Voice voice) {
    if (hasFailed()) {
      drop(voice, Fate.FATE_NO_OUTPUT);
    } else {
      inbox.add(voice);
    }
    wake();
  }

  /**
   * Settles a rehearsal's voice without playing it: as silent, or as dropped if there is no output.
   */
  public void settleUnheard(Voice voice) {
    drop(voice, hasFailed() ? Fate.FATE_NO_OUTPUT : Fate.FATE_SILENT);
  }

  /**
   * Whether a voice should be dropped at once. The mix thread cannot be left to do that, since it
   * may be stuck in an attempt to open the output.
   */
  private boolean hasFailed() {
    return closed || (output == null && problem != null && !isTakenOver());
  }

  public boolean works() {
    return output != null;
  }

  /** Whether the open output is of that type. */
  public boolean playsOn(Class<? extends Output> type) {
    return type.isInstance(output);
  }

  /** Whether an output is open, and is one that somebody could hear. */
  public boolean isAudible() {
    Output open = output;
    return open != null && open.isAudible();
  }

  /** The open output's name, or empty. */
  public String outputName() {
    Output open = output;
    return open == null ? "" : open.name();
  }

  /** Why there is no output, or empty. */
  public String problem() {
    IOException known = problem;
    return known == null || works() ? "" : Failure.reason(known);
  }

  /** Sets how much silence to play before a sound that finds the device asleep. */
  public void setLeadIn(int millis) {
    leadInMillis = millis;
  }

  /** Asks the open output what keeps it from being heard. It may block. */
  public List<Finding> examine() throws IOException {
    Output open = output;
    return open == null ? List.of() : open.examine();
  }

  public long underruns() {
    return underruns.get();
  }

  @Override
  public void close() {
    reporter.stopAnnouncing();
    closed = true;
    wake();
    Threads.await(mixThread);
    reporter.finish();
  }

  private void wake() {
    Output open = output;
    if (open == null) {
      LockSupport.unpark(mixThread);
    } else {
      open.wake();
    }
  }

  private void mix() {
    while (!closed) {
      Output.Opener chosen = wanted();
      try (Output open = chosen.open()) {
        feed(open, chosen);
      } catch (IOException e) {
        problem = e;
        firstAttempt.countDown();
        reporter.reportSoon();
        awaitRetry();
      }
    }
    dropWaiting();
  }

  private Output.Opener wanted() {
    return requireNonNullElse(takeover, opener);
  }

  /** Plays voices on that output, and returns when another output is wanted. */
  private void feed(Output open, Output.Opener chosen) throws IOException {
    OutputFeeder feed =
        new OutputFeeder(open, clock, reporter::settled, underruns, () -> leadInMillis);
    output = open;
    problem = null;
    firstAttempt.countDown();
    reporter.reportSoon();
    try {
      while (!closed && chosen.equals(wanted())) {
        long now = clock.nanos();
        feed.copyTo(copy);
        for (Voice voice = inbox.poll(); voice != null; voice = inbox.poll()) {
          feed.add(voice, now);
        }
        int timeout = feed.step(now);
        if (timeout == Output.NO_TIMEOUT && (reopening || open.isSuperseded())) {
          reopening = false;
          return;
        }
        open.await(timeout);
      }
    } catch (IOException e) {
      throw OutputFault.of(open.name(), e);
    } finally {
      output = null;
      feed.abandon();
    }
  }

  private void awaitRetry() {
    long earliest = clock.nanos() + MIN_RETRY_NANOS;
    long pause = RETRY_NANOS;
    while (!closed && pause > 0 && !isTakenOver()) {
      dropWaiting();
      LockSupport.parkNanos(pause);
      pause = earliest - clock.nanos();
    }
  }

  private void dropWaiting() {
    for (Voice voice = inbox.poll(); voice != null; voice = inbox.poll()) {
      drop(voice, Fate.FATE_NO_OUTPUT);
    }
  }

  private void drop(Voice voice, Fate fate) {
    voice.end();
    voice.fate = fate;
    reporter.settled(voice);
  }
}
