package belfry.soundd.mix;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Threads;
import belfry.v1.Fate;
import belfry.v1.Finding;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The mix thread, which owns the output and reopens it when it fails, and the reporter beside it,
 * which does all that the mix thread may not: calling back, and logging.
 */
public final class Playback implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Playback.class);
  private static final int FIRST_ATTEMPT_MILLIS = 2000;
  private static final long RETRY_NANOS = SECONDS.toNanos(1);

  /** A bell prompts an early retry, but a flood must not. */
  private static final long MIN_RETRY_NANOS = MILLISECONDS.toNanos(100);

  private final Output.Opener opener;
  private final Clock clock;
  private final Runnable onChange;
  private final VoiceQueue inbox = new VoiceQueue();
  private final VoiceQueue finished = new VoiceQueue();
  private final AtomicLong underruns = new AtomicLong();
  private final CompletableFuture<Boolean> firstAttempt = new CompletableFuture<>();
  private final Thread mixThread = Threads.named("mix").newThread(this::mix);
  private final Thread reporter = Threads.named("report").newThread(this::report);
  private volatile Output.@Nullable Opener takeover;
  private volatile @Nullable MixCopy copy;
  private volatile @Nullable Output output;
  private volatile @Nullable IOException problem;
  private volatile boolean reopening;
  private volatile int leadInMillis;
  private volatile boolean closed;

  /** {@code onChange} runs when {@link #works} changes. */
  public Playback(Output.Opener opener, Clock clock, Runnable onChange) {
    this.clock = clock;
    this.opener = opener;
    this.onChange = onChange;
  }

  public void start() {
    reporter.start();
    mixThread.start();
  }

  /**
   * Waits until the output has opened or failed to. ALSA can take half a minute to fail, so that is
   * not waited for.
   */
  public void awaitFirstAttempt() {
    if (!firstAttempt.completeOnTimeout(false, FIRST_ATTEMPT_MILLIS, MILLISECONDS).join()
        && !works()) {
      problem = new IOException("the device does not answer");
      LockSupport.unpark(reporter);
    }
  }

  /** Has the output opened afresh, once it is silent. */
  public void reopen() {
    reopening = true;
    wake();
  }

  /** Plays there instead, at once, as when headphones are plugged in. Null gives the sound back. */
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

  /** As silent, if it would have been played. */
  public void settleUnheard(Voice voice) {
    drop(voice, hasFailed() ? Fate.FATE_NO_OUTPUT : Fate.FATE_SILENT);
  }

  /** The mix thread is not asked, since an attempt to open may keep it waiting. */
  private boolean hasFailed() {
    return closed || (output == null && problem != null && !isTakenOver());
  }

  public boolean works() {
    return output != null;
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

  /** Silence to play before a sound that finds the device asleep. */
  public void setLeadIn(int millis) {
    leadInMillis = millis;
  }

  /** It may block. */
  public List<Finding> examine() throws IOException {
    Output open = output;
    return open == null ? List.of() : open.examine();
  }

  public long underruns() {
    return underruns.get();
  }

  @Override
  public void close() {
    closed = true;
    wake();
    Threads.await(mixThread);
    LockSupport.unpark(reporter);
    Threads.await(reporter);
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
        firstAttempt.complete(true);
        LockSupport.unpark(reporter);
        awaitRetry();
      }
    }
    dropWaiting();
  }

  private Output.Opener wanted() {
    return requireNonNullElse(takeover, opener);
  }

  /** Returns when another output is wanted. */
  private void feed(Output open, Output.Opener chosen) throws IOException {
    OutputFeeder feed = new OutputFeeder(open, clock, this::settled, underruns, () -> leadInMillis);
    output = open;
    problem = null;
    firstAttempt.complete(true);
    LockSupport.unpark(reporter);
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
    settled(voice);
  }

  private void settled(Voice voice) {
    finished.add(voice);
    LockSupport.unpark(reporter);
  }

  private void report() {
    Mixer.warmUp();
    boolean worked = false;
    boolean warned = false;
    while (true) {
      String trouble = problem();
      if (!trouble.isEmpty() && !warned) {
        LOG.warn("no sound output: {}; bells are dropped until it returns", trouble);
      } else if (trouble.isEmpty() && warned) {
        LOG.info("sound output is back");
      }
      warned = !trouble.isEmpty();
      if (worked != works() && !closed) {
        worked = !worked;
        onChange.run();
      }
      for (Voice voice = finished.poll(); voice != null; voice = finished.poll()) {
        voice.listener.settled(voice.fate, voice.mixedNanos);
      }
      if (closed && !mixThread.isAlive()) {
        return;
      }
      LockSupport.park();
    }
  }
}
