package belfry.soundd.mix;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Does for the mix thread what it must not do itself: it tells each voice's listener of its fate,
 * and logs and announces changes of the output.
 *
 * <p>That work runs on another owner, the network thread. To ask for it, the mix thread queues one
 * task that was made in advance, which takes no lock and allocates nothing.
 */
final class Reporter {
  private static final Logger LOG = LoggerFactory.getLogger(Reporter.class);
  private static final int FINISH_MILLIS = 2000;

  private final Executor owner;
  private final Supplier<String> problem;
  private final BooleanSupplier works;
  private final VoiceQueue settled = new VoiceQueue();
  private final Runnable reportTask = this::report;

  /** Whether a report is on its way. It begins true, so that none is asked for before the start. */
  private final AtomicBoolean due = new AtomicBoolean(true);

  // The rest belongs to the owner.
  private Runnable onChange = () -> {};
  private boolean worked;
  private boolean warned;

  Reporter(Executor owner, Supplier<String> problem, BooleanSupplier works) {
    this.owner = owner;
    this.problem = problem;
    this.works = works;
  }

  /** Reports what has happened so far. From then on, {@code listener} hears of each change. */
  void start(Runnable listener) {
    owner.execute(
        () -> {
          onChange = listener;
          report();
        });
  }

  /** Takes a voice whose fate is known. Any thread may call it. */
  void settled(Voice voice) {
    settled.add(voice);
    reportSoon();
  }

  /** Any thread may call it. */
  void reportSoon() {
    if (!due.getAndSet(true)) {
      owner.execute(reportTask);
    }
  }

  /** Stops announcing changes, so that closing the output is not taken for its failure. */
  void stopAnnouncing() {
    owner.execute(() -> onChange = () -> {});
  }

  /** Waits, but not for long, until every voice that has settled has been reported. */
  void finish() {
    CountDownLatch reported = new CountDownLatch(1);
    owner.execute(
        () -> {
          report();
          reported.countDown();
        });
    try {
      boolean unused = reported.await(FINISH_MILLIS, MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void report() {
    due.set(false);
    String trouble = problem.get();
    if (!trouble.isEmpty() && !warned) {
      LOG.warn("no sound output: {}; bells are dropped until it returns", trouble);
    } else if (trouble.isEmpty() && warned) {
      LOG.info("sound output is back");
    }
    warned = !trouble.isEmpty();
    if (worked != works.getAsBoolean()) {
      worked = !worked;
      runLoggingBugs(onChange);
    }
    for (Voice voice = settled.poll(); voice != null; voice = settled.poll()) {
      Voice told = voice;
      runLoggingBugs(() -> told.listener.settled(told.fate, told.mixedNanos));
    }
  }

  /** A bug in one listener must not keep the other bells from their outcomes. */
  private static void runLoggingBugs(Runnable listener) {
    try {
      listener.run();
    } catch (RuntimeException bug) {
      LOG.error("internal error in reporting for the mix thread", bug);
    }
  }
}
