package belfry.soundd.room;

import belfry.common.Failure;
import belfry.common.Pools;
import belfry.common.Scheduler;
import belfry.common.bell.MutePeriod;
import belfry.common.options.Command;
import belfry.common.rpc.transport.Transport;
import belfry.common.trust.StateFile;
import belfry.soundd.admit.AgentState;
import belfry.soundd.admit.Caller;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.slf4j.LoggerFactory;

/**
 * Each agent's state, and the two files that carry it over a restart. A paired agent's key here is
 * its fingerprint, so that renaming it changes nothing. Any other's is "unpaired:" and its host.
 *
 * <p>The network thread looks states up, while the owner's requests change them from a pool. So the
 * fields are concurrent. The lock only keeps a reload from undoing a change that is being written,
 * and the network thread never takes it.
 */
public final class AgentStates implements AutoCloseable {
  /** Beyond this many, agents with no key share one state, so that strangers cannot fill memory. */
  private static final int MAX_UNPAIRED = 20_000;

  /** Sightings wait this long to be written, so that a whole room that wakes up costs one write. */
  private static final int SAVE_MILLIS = 5000;

  /** Each record is a key, a volume, and the mute's end in Unix milliseconds. */
  private final StateFile settings;

  /** Each record is a key, a time in Unix milliseconds, an address and a version. */
  private final StateFile sightings;

  private final Scheduler timers;
  private final Executor pool;
  private final Map<String, AgentState> byKey = new ConcurrentHashMap<>();
  private final AgentState overflow = new AgentState("");
  private final AtomicBoolean unsaved = new AtomicBoolean();
  private final AtomicInteger unpaired = new AtomicInteger();

  public AgentStates(Path directory) {
    this(directory, Transport.NETWORK, Pools.WORK);
  }

  AgentStates(Path directory, Scheduler timers, Executor pool) {
    this.timers = timers;
    this.pool = pool;
    settings = new StateFile(directory.resolve("settings"), "settings", 3);
    sightings = new StateFile(directory.resolve("sightings"), "sightings", 4);
    reload();
    // Sightings are only informative, so a damaged file of them gets a warning and no more.
    Command.reload(this::readSightings);
  }

  private void readSightings() {
    for (List<String> record : sightings.read()) {
      long unixMillis = sightings.number(record.get(1));
      String address = sightings.text(record.get(2));
      String version = sightings.text(record.get(3));
      of(record.get(0)).saw(new AgentState.Sighting(unixMillis, address, version));
    }
  }

  /** The file of settings, which another daemon of the same user may change. */
  Path file() {
    return settings.path();
  }

  synchronized void reload() {
    Map<String, AgentState.Setting> stored = new HashMap<>();
    for (List<String> record : settings.read()) {
      stored.put(
          settings.text(record.get(0)),
          new AgentState.Setting(
              (int) Math.min(100, settings.number(record.get(1))),
              new MutePeriod(settings.number(record.get(2)))));
    }
    stored.keySet().forEach(this::of);
    byKey.forEach((key, state) -> state.set(stored.getOrDefault(key, AgentState.Setting.USUAL)));
  }

  /** That agent's state, which is made if it is new. This reads no file. */
  AgentState of(String key) {
    AgentState known = byKey.get(key);
    if (known != null) {
      return known;
    }
    if (!key.startsWith(Caller.UNPAIRED)) {
      return byKey.computeIfAbsent(key, unused -> new AgentState(""));
    }
    if (unpaired.incrementAndGet() > MAX_UNPAIRED) {
      return overflow;
    }
    String host = key.substring(Caller.UNPAIRED.length());
    return byKey.computeIfAbsent(key, unused -> new AgentState(host));
  }

  /** The agents with no key that have rung, or have a setting. */
  List<String> unpairedKeys() {
    return byKey.keySet().stream().filter(key -> key.startsWith(Caller.UNPAIRED)).toList();
  }

  /** Changes a setting. If it cannot be stored, this fails and the setting stays as it was. */
  synchronized void change(String key, UnaryOperator<AgentState.Setting> change) {
    AgentState.Setting next = change.apply(of(key).setting());
    settings.update(
        records -> {
          records.removeIf(record -> settings.text(record.get(0)).equals(key));
          if (!next.equals(AgentState.Setting.USUAL)) {
            records.add(
                List.of(
                    StateFile.word(key),
                    Integer.toString(next.volume()),
                    Long.toString(next.mute().untilMillis())));
          }
        });
    of(key).set(next);
  }

  /** To be called when a paired agent has come or gone. It never blocks. */
  void saveSightingsSoon() {
    if (!unsaved.getAndSet(true)) {
      timers.after(SAVE_MILLIS, () -> pool.execute(this::saveSightings));
    }
  }

  @Override
  public void close() {
    saveSightings();
  }

  private void saveSightings() {
    if (unsaved.getAndSet(false)) {
      try {
        sightings.update(this::mergeSightings);
      } catch (Failure failure) {
        LoggerFactory.getLogger(AgentStates.class).warn("{}", failure.getMessage());
      }
    }
  }

  /** Another daemon may have stored a later sighting of the same agent, and that one is kept. */
  private void mergeSightings(List<List<String>> records) {
    Map<String, List<String>> latest = new TreeMap<>();
    records.forEach(record -> latest.put(record.get(0), record));
    byKey.forEach(
        (key, state) -> {
          AgentState.Sighting seen = state.sighting();
          List<String> stored = latest.get(key);
          long storedMillis = stored == null ? 0 : sightings.number(stored.get(1));
          if (!key.startsWith(Caller.UNPAIRED) && seen.unixMillis() > storedMillis) {
            latest.put(key, toRecord(key, seen));
          }
        });
    records.clear();
    records.addAll(latest.values());
  }

  private static List<String> toRecord(String key, AgentState.Sighting seen) {
    return List.of(
        key,
        Long.toString(seen.unixMillis()),
        StateFile.word(seen.address()),
        StateFile.word(seen.version()));
  }
}
