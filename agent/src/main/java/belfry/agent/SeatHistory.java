package belfry.agent;

import belfry.common.bell.AgentName;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellWords;
import belfry.common.bell.HistoryKeeper;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.Finding;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Records what became of a seat's bells. The history outlasts every change of speakers. It is kept
 * on disk from the time of the first embedded daemon, since it is soundd.conf that asks for that.
 */
final class SeatHistory implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SeatHistory.class);

  private record Mode(Optional<HistoryKeeper> keeper, boolean embedded, boolean verbose) {}

  private final String host;
  private final BellLog log;
  private final Function<BellLog, HistoryKeeper> keepers;

  /** It is volatile because an outcome is recorded on whichever thread the speaker answers on. */
  private volatile Mode mode = new Mode(Optional.empty(), false, false);

  SeatHistory(String host, BellLog log, Function<BellLog, HistoryKeeper> keepers) {
    this.host = host;
    this.log = log;
    this.keepers = keepers;
  }

  /** Throws if the settings are faulty. Nothing changes until the returned task is run. */
  Runnable prepare(boolean embedded, boolean verbose) {
    Optional<HistoryKeeper> keeper =
        mode.keeper().isEmpty() && embedded ? Optional.of(keepers.apply(log)) : mode.keeper();
    Optional<Runnable> keep = keeper.map(HistoryKeeper::prepare);
    return () -> {
      mode = new Mode(keeper, embedded, verbose);
      keep.ifPresent(Runnable::run);
    };
  }

  void record(BellEvent bell, BellOutcome outcome) {
    log.record(agentName(), bell, outcome);
    if (mode.verbose() && outcome.getFate() != Fate.FATE_PENDING) {
      LOG.info("{}", BellWords.describe(bell, outcome));
    }
  }

  /** The sender that its entries name. */
  String agentName() {
    return new AgentName(mode.embedded() ? AgentName.Source.EMBEDDED : AgentName.Source.SEAT, host)
        .toString();
  }

  List<Finding> findings() {
    return mode.keeper().map(HistoryKeeper::findings).orElse(List.of());
  }

  @Override
  public void close() {
    mode.keeper().ifPresent(HistoryKeeper::close);
  }
}
