package belfry.agent;

import belfry.common.Clock;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellWords;
import belfry.common.bell.HistoryKeeper;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Finding;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What became of a seat's bells. It outlasts every change of speakers, and so does its keeping on
 * disk, which begins with the first embedded daemon since that daemon's settings ask for it.
 */
public final class SeatHistory implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SeatHistory.class);

  public final BellLog log;

  private final String host;
  private final Function<BellLog, HistoryKeeper> keepers;
  private volatile @Nullable HistoryKeeper keeper;
  private volatile boolean embedded;
  private volatile boolean verbose;

  public SeatHistory(String host, Clock clock, Function<BellLog, HistoryKeeper> keepers) {
    this.host = host;
    this.keepers = keepers;
    log = new BellLog(clock);
  }

  /** Throws if the settings are faulty. Nothing changes until the returned task is run. */
  public Runnable prepare(boolean hasEmbeddedDaemon, boolean printsBells) {
    HistoryKeeper next = keeper == null && hasEmbeddedDaemon ? keepers.apply(log) : keeper;
    Runnable keep = next == null ? () -> {} : next.prepare();
    return () -> {
      keeper = next;
      embedded = hasEmbeddedDaemon;
      verbose = printsBells;
      keep.run();
    };
  }

  /** From any thread. */
  public void record(BellEvent bell, BellOutcome outcome) {
    log.record(agentName(), bell, outcome);
    if (verbose) {
      LOG.info("{}", BellWords.describe(bell, outcome));
    }
  }

  /** What its entries say that they are from. */
  public String agentName() {
    return (embedded ? "embedded:" : "seat:") + host;
  }

  public List<Finding> findings() {
    HistoryKeeper current = keeper;
    return current == null ? List.of() : current.findings();
  }

  @Override
  public void close() {
    Optional.ofNullable(keeper).ifPresent(HistoryKeeper::close);
  }
}
