package belfry.soundd.room;

import belfry.common.Failure;
import belfry.common.Threads;
import belfry.common.bell.MutePeriod;
import belfry.common.options.Command;
import belfry.common.trust.StateFile;
import belfry.soundd.admit.AgentState;
import belfry.soundd.admit.Caller;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.slf4j.LoggerFactory;

/**
 * Each agent's state, and the two files that carry it over a restart. A paired agent is known by
 * its fingerprint, so that a new name changes nothing; any other, by the name that it is shown by.
 */
public final class AgentStates implements AutoCloseable {
  /** Beyond this many, an agent with no key shares a state with the rest. */
  private static final int MAX_UNPAIRED = 20_000;

  /** Sightings are written this seldom, so that a room that wakes up costs one write. */
  private static final int SAVE_MILLIS = 5000;

  /** Key, volume, and the mute's end in Unix milliseconds. */
  private final StateFile settings;

  /** Key, Unix milliseconds, address and version. */
  private final StateFile sightings;

  private final Map<String, AgentState> byKey = new ConcurrentHashMap<>();
  private final AgentState overflow = new AgentState("");
  private final AtomicBoolean unsaved = new AtomicBoolean();
  private final AtomicInteger unpaired = new AtomicInteger();

  public AgentStates(Path directory) {
    settings = new StateFile(directory.resolve("settings"), "settings", 3);
    sightings = new StateFile(directory.resolve("sightings"), "sightings", 4);
    reload();
    Command.reload(
        () ->
            sightings
                .read()
                .forEach(
                    record ->
                        of(record.get(0))
                            .saw(
                                new AgentState.Sighting(
                                    sightings.number(record.get(1)),
                                    sightings.text(record.get(2)),
                                    sightings.text(record.get(3))))));
  }

  /** Another daemon of the same user may change it. */
  public Path file() {
    return settings.path();
  }

  public synchronized void reload() {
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

  /** Reads no file. */
  public AgentState of(String key) {
    AgentState known = byKey.get(key);
    if (known != null) {
      return known;
    }
    boolean keyless = key.startsWith(Caller.UNPAIRED);
    return keyless && unpaired.incrementAndGet() > MAX_UNPAIRED
        ? overflow
        : byKey.computeIfAbsent(
            key, unused -> new AgentState(keyless ? key.substring(Caller.UNPAIRED.length()) : ""));
  }

  /** The agents with no key that have rung, or have a setting. */
  public List<String> unpairedKeys() {
    return byKey.keySet().stream().filter(key -> key.startsWith(Caller.UNPAIRED)).toList();
  }

  /** Nothing changes unless it is stored. */
  public synchronized void change(String key, UnaryOperator<AgentState.Setting> change) {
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

  /** A paired agent has come or gone. Never blocks. */
  public void saveSightingsSoon() {
    if (!unsaved.getAndSet(true)) {
      Threads.start(
          "sightings",
          () -> {
            Threads.pause(SAVE_MILLIS);
            close();
          });
    }
  }

  @Override
  public void close() {
    if (unsaved.getAndSet(false)) {
      try {
        sightings.update(this::mergeSightings);
      } catch (Failure failure) {
        LoggerFactory.getLogger(AgentStates.class).warn("{}", failure.getMessage());
      }
    }
  }

  private void mergeSightings(List<List<String>> records) {
    Map<String, List<String>> latest = new TreeMap<>();
    records.forEach(record -> latest.put(record.get(0), record));
    byKey.forEach(
        (key, state) -> {
          AgentState.Sighting seen = state.sighting();
          if (!key.startsWith(Caller.UNPAIRED)
              && seen.unixMillis()
                  > (latest.containsKey(key) ? sightings.number(latest.get(key).get(1)) : 0)) {
            latest.put(
                key,
                List.of(
                    key,
                    Long.toString(seen.unixMillis()),
                    StateFile.word(seen.address()),
                    StateFile.word(seen.version())));
          }
        });
    records.clear();
    records.addAll(latest.values());
  }
}
