package belfry.soundd.room;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.bell.AgentName;
import belfry.common.bell.BellLog;
import belfry.common.bell.MutePeriod;
import belfry.soundd.admit.AgentState;
import belfry.soundd.admit.Caller;
import belfry.v1.AgentInfo;
import belfry.v1.AgentList;
import belfry.v1.HistoryEntry;
import belfry.v1.HistoryRequest;
import belfry.v1.MuteAgentRequest;
import belfry.v1.RenameRequest;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a daemon's owner does with its agents: lists them, and sets each one's name, mute and
 * volume. These methods read and write files, so they run in a pool, except where they say
 * otherwise.
 */
public final class Room {
  private static final Pattern NUMBER = Pattern.compile("\\d+");

  private final PairedAgents pairedAgents;
  private final AgentStates states;
  private final RingService ring;
  private final Renames renames;
  private final TrustLog log;
  private final Clock clock;

  public Room(
      PairedAgents pairedAgents,
      AgentStates states,
      RingService ring,
      Renames renames,
      TrustLog log,
      Clock clock) {
    this.pairedAgents = pairedAgents;
    this.states = states;
    this.ring = ring;
    this.renames = renames;
    this.log = log;
    this.clock = clock;
  }

  /** The files that {@link #reload} reads. */
  public List<Path> files() {
    return List.of(pairedAgents.file(), states.file());
  }

  /** Reads the files again, since another daemon or an editor may have changed them. */
  public void reload() {
    pairedAgents.reload();
    ring.followPairings();
    states.reload();
  }

  /**
   * Lists the paired agents, the connected ones, and any other that has a mute or a volume. {@code
   * byMinute} is for the page's plot: it adds the count of bells in each minute, and the agents
   * that have only rung in the last hour.
   */
  AgentList list(boolean byMinute) {
    reload();
    long now = clock.epochMillis();
    Function<String, AgentInfo.Builder> describe =
        key ->
            describe(key)
                .putAllBellsByMinute(byMinute ? states.of(key).bellsByMinute(now) : Map.of());
    Map<String, AgentInfo.Builder> byName = new TreeMap<>();
    pairedAgents.namesByKey().forEach((key, name) -> byName.put(name, describe.apply(key)));
    for (String key : states.unpairedKeys()) {
      AgentState state = states.of(key);
      boolean hasSetting = !state.setting().equals(AgentState.Setting.USUAL);
      if (hasSetting || (byMinute && state.bellsInTheHourBefore(now) > 0)) {
        byName.put(key, describe.apply(key));
      }
    }
    for (ConnectedAgent agent : ring.connected()) {
      AgentInfo.Builder info = byName.computeIfAbsent(agent.caller.name(), describe);
      if (!ring.isFrozen(agent)) {
        info.addDisplays(agent.caller.display()).setLastSeenUnixMillis(now);
      } else if (info.getDisplaysCount() == 0) {
        info.setLastSeenUnixMillis(now - NANOSECONDS.toMillis(agent.silentNanos(clock.nanos())));
      }
    }
    Map<String, AgentInfo> inOrder = new TreeMap<>();
    byName.forEach((name, info) -> inOrder.put(sortKey(name), info.build()));
    return AgentList.newBuilder().addAllAgents(inOrder.values()).build();
  }

  /** Counts the bells that the history holds of the hour before this daemon's start. */
  public void recount(BellLog history, long startMillis) {
    UnaryOperator<HistoryEntry> rename = renames.toPresentNames().orElse(UnaryOperator.identity());
    Map<String, String> keysByName = new HashMap<>();
    pairedAgents.namesByKey().forEach((key, name) -> keysByName.put(name, key));
    history.read(
        HistoryRequest.newBuilder().setSinceSeconds(HOURS.toSeconds(1)).build(),
        entry -> {
          String name = rename.apply(entry).getAgent();
          String key = name.startsWith(Caller.UNPAIRED) ? name : keysByName.get(name);
          if (key != null && entry.getUnixMillis() < startMillis) {
            states.of(key).countBells(entry.getUnixMillis(), 1);
          }
          return true;
        });
  }

  /** Numbers are padded with zeros, so that pc3 comes before pc10. */
  private static String sortKey(String name) {
    String host = AgentName.parse(name).host().toLowerCase(Locale.ROOT);
    return NUMBER
            .matcher(host)
            .replaceAll(
                number -> "0".repeat(Math.max(0, 9 - number.group().length())) + number.group())
        + " "
        + name;
  }

  /** Whether each paired agent is connected, by name. It reads no file, so any thread may ask. */
  public Map<String, Boolean> presence() {
    Set<String> connected = new HashSet<>();
    for (ConnectedAgent agent : ring.connected()) {
      Optional.ofNullable(agent.fingerprint).ifPresent(connected::add);
    }
    Map<String, Boolean> byName = new TreeMap<>();
    pairedAgents.namesByKey().forEach((key, name) -> byName.put(name, connected.contains(key)));
    return byName;
  }

  AgentInfo mute(MuteAgentRequest request) {
    String key = keyOf(request.getAgent());
    MutePeriod mute =
        request.getMuted()
            ? MutePeriod.starting(clock.epochMillis(), request.getSeconds())
            : MutePeriod.NONE;
    states.change(key, setting -> new AgentState.Setting(setting.volume(), mute));
    if (request.getMuted()) {
      ring.silence(states.of(key));
    }
    return describe(key).build();
  }

  void setVolume(String name, int volume) {
    states.change(
        keyOf(name),
        setting -> new AgentState.Setting(Math.max(0, Math.min(100, volume)), setting.mute()));
  }

  AgentInfo rename(RenameRequest request) {
    String key = keyOf(request.getName());
    if (key.startsWith(Caller.UNPAIRED)) {
      throw new Failure(key + " has no key, and so is known only by what it calls itself");
    }
    Map<String, String> before = pairedAgents.namesByKey();
    pairedAgents.rename(key, request.getNewName(), request.getReplace());
    String name = describe(key).getName();
    // With --replace, the key that had this name is gone, and this agent takes over its settings.
    before.forEach(
        (other, itsName) -> {
          if (!other.equals(key) && itsName.equalsIgnoreCase(name)) {
            states.change(key, own -> states.of(other).setting());
            log.note(TrustLog.Event.REVOKED, "the earlier " + name + ", " + TrustLog.key(other));
          }
        });
    ring.followPairings();
    renames.add(before.getOrDefault(key, name), name, clock.epochMillis());
    return describe(key).build();
  }

  /** The host that an agent's bells carry, which is also the name of its directory of sounds. */
  String hostOf(String name) {
    return AgentName.parse(describe(keyOf(name)).getName()).host();
  }

  /** The key in {@link AgentStates} of the agent that the user means by that name. */
  private String keyOf(String name) {
    reload();
    return Stream.concat(
            pairedAgents.namesByKey().entrySet().stream()
                .filter(paired -> paired.getValue().equalsIgnoreCase(name))
                .map(Map.Entry::getKey),
            states.unpairedKeys().stream()
                .filter(key -> !name.isEmpty() && BellLog.isOf(name, key)))
        .findFirst()
        .orElseThrow(() -> new Failure("no agent is named \"" + name + "\"; see bellctl agents"));
  }

  private AgentInfo.Builder describe(String key) {
    AgentState state = states.of(key);
    long now = clock.epochMillis();
    MutePeriod mute = state.setting().mute();
    return AgentInfo.newBuilder()
        .setName(pairedAgents.namesByKey().getOrDefault(key, key))
        .setFingerprint(key.startsWith(Caller.UNPAIRED) ? "" : key)
        .setAddress(state.sighting().address())
        .setVersion(state.sighting().version())
        .setLastSeenUnixMillis(state.sighting().unixMillis())
        .setVolume(state.setting().volume())
        .setMuted(mute.isOn(now))
        .setMuteSecondsLeft(mute.secondsLeft(now))
        .setBellsLastHour(state.bellsInTheHourBefore(now));
  }
}
