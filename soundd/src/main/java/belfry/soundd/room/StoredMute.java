package belfry.soundd.room;

import belfry.common.Failure;
import belfry.common.bell.Mute;
import belfry.common.bell.MutePeriod;
import belfry.common.trust.StateFile;
import java.nio.file.Path;
import java.util.List;
import org.slf4j.LoggerFactory;

/** Carries the room's mute over a restart, as each agent's is. */
public final class StoredMute {
  private StoredMute() {}

  /**
   * Takes up the mute that is stored in that directory, and stores each change. The one record is
   * the mute's end in Unix milliseconds, and 1 if it spares the keyboard.
   */
  public static void keep(Mute mute, Path directory) {
    StateFile file = new StateFile(directory.resolve("mute"), "mute", 2);
    attempt(() -> file.read().forEach(record -> restore(mute, file, record)));
    mute.watch(() -> attempt(() -> file.update(records -> store(mute, records))));
  }

  /** A fault in the file must keep neither the daemon from starting nor a mute from working. */
  private static void attempt(Runnable work) {
    try {
      work.run();
    } catch (Failure failure) {
      LoggerFactory.getLogger(StoredMute.class)
          .warn("a mute will not outlast a restart: {}", failure.getMessage());
    }
  }

  private static void restore(Mute mute, StateFile file, List<String> record) {
    mute.start(new MutePeriod(file.number(record.get(0))), record.get(1).equals("1"));
  }

  private static void store(Mute mute, List<List<String>> records) {
    records.clear();
    if (mute.isOn()) {
      String end = Long.toString(mute.period().untilMillis());
      records.add(List.of(end, mute.sparesKeyboard() ? "1" : "0"));
    }
  }
}
