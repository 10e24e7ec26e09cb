package belfry.soundd;

import belfry.common.Clock;
import belfry.common.bell.BellLog;
import belfry.common.bell.HistoryKeeper;
import belfry.common.options.Settings;
import belfry.soundd.config.DaemonOptions;
import belfry.soundd.history.HistoryLimits;
import belfry.soundd.history.KeptHistory;
import belfry.v1.Finding;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Starts, changes and ends the keeping of bells on disk, as the settings change.
 *
 * <p>A change waits for the old writer to finish, so it runs on its caller's thread, and the lock
 * lets one through at a time. The field is volatile so that a status need not wait for that.
 */
final class ConfiguredHistory implements HistoryKeeper {
  private static final int DEFAULT_MEGABYTES = 256;

  private final Supplier<Settings> settings;
  private final Path directory;
  private final BellLog log;
  private final Clock clock;
  private volatile @Nullable KeptHistory kept;

  ConfiguredHistory(Supplier<Settings> settings, Path directory, BellLog log, Clock clock) {
    this.settings = settings;
    this.directory = directory;
    this.log = log;
    this.clock = clock;
  }

  @Override
  public Runnable prepare() {
    Settings now = settings.get();
    Optional<HistoryLimits> wanted =
        now.get(DaemonOptions.KEEP_HISTORY)
            .map(
                seconds ->
                    new HistoryLimits(
                        1000 * seconds,
                        (long) now.get(DaemonOptions.HISTORY_SIZE).orElse(DEFAULT_MEGABYTES) << 20,
                        now.isOn(DaemonOptions.HISTORY_TITLES)));
    return () -> keep(wanted);
  }

  @Override
  public List<Finding> findings() {
    return SoundChecks.ofHistory(kept);
  }

  @Override
  public void close() {
    keep(Optional.empty());
  }

  private synchronized void keep(Optional<HistoryLimits> wanted) {
    KeptHistory old = kept;
    if (!wanted.equals(Optional.ofNullable(old).map(history -> history.limits))) {
      if (old != null) {
        old.close();
      }
      kept = wanted.map(limits -> new KeptHistory(directory, limits, log, clock)).orElse(null);
    }
  }
}
