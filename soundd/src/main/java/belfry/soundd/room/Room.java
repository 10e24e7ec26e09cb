package belfry.soundd.room;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.bell.BellLog;
import belfry.common.bell.MutePeriod;
import belfry.soundd.admit.AgentState;
import belfry.soundd.admit.Caller;
import belfry.v1.AgentInfo;
import belfry.v1.AgentList;
import belfry.v1.MuteAgentRequest;
import belfry.v1.RenameRequest;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** A daemon's agents as their owner runs them: the list, and each one's name, mute and volume. */
public final class Room {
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
    this.renames = renames;
    this.log = log;
    this.pairedAgents = pairedAgents;
    this.states = states;
    this.ring = ring;
    this.clock = clock;
  }

  /** The files that {@link #reload} reads. */
  public List<Path> files() {
    return List.of(pairedAgents.file(), states.file());
  }

  /** Takes up what another daemon, or an editor, has changed. */
  public void reload() {
    pairedAgents.reload();
    ring.followPairings();
    states.reload();
  }

  /**
   * The paired agents, the connected ones, and any other that has a setting. For a plot, {@code
   * byMinute} adds each one's bells in each minute, and any that has only rung.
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
    states.unpairedKeys().stream()
        .filter(
            key ->
                !states.of(key).setting().equals(AgentState.Setting.USUAL)
                    || (byMinute && states.of(key).bellsInTheHourBefore(now) > 0))
        .forEach(key -> byName.put(key, describe.apply(key)));
    for (RingService.Connected agent : ring.connected()) {
      byName
          .computeIfAbsent(agent.caller.name(), describe)
          .addDisplays(agent.caller.display())
          .setLastSeenUnixMillis(now);
    }
    return AgentList.newBuilder()
        .addAllAgents(byName.values().stream().map(AgentInfo.Builder::build).toList())
        .build();
  }

  /** Whether each paired agent is connected, by name. It reads no file. */
  public Map<String, Boolean> presence() {
    Set<String> connected = new HashSet<>();
    for (RingService.Connected agent : ring.connected()) {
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

  /** What an agent's bells give as their host, and so what its subdirectory of sounds is named. */
  String hostOf(String name) {
    return BellLog.hostOf(describe(keyOf(name)).getName());
  }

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
