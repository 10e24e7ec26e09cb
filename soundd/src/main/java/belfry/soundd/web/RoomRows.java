package belfry.soundd.web;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.bell.AgentName;
import belfry.v1.AgentInfo;
import belfry.v1.AssignedSound;
import belfry.v1.DaemonStatus;
import belfry.v1.HistoryEntry;
import belfry.v1.SoundInfo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The status, the machines and the sounds as a page shows them. No field changes from one second to
 * the next by itself, so a quiet room has nothing new to send.
 */
final class RoomRows {
  /** {@code mutedMinutes} is 0 for a mute with no end. */
  record Master(
      String output,
      boolean onPages,
      int listening,
      int volume,
      boolean muted,
      long mutedMinutes,
      boolean inQuietHours,
      boolean inCall) {}

  /**
   * {@code id} names the machine in commands. It is empty for a seat, which the master volume and
   * mute control. {@code roomsPeak} is the most bells of any machine in one minute, so that all
   * plots have one scale.
   */
  record Machine(
      String id,
      String name,
      boolean unpaired,
      boolean connected,
      long lastSeen,
      int volume,
      boolean muted,
      long mutedMinutes,
      Map<Long, Integer> bellsByMinute,
      int roomsPeak) {}

  record Sound(String name, String source, String usedBy) {}

  /** {@code machine} is empty if it is for every machine. */
  record Assigned(String id, String name, String machine, String sound) {}

  private RoomRows() {}

  static Master master(DaemonStatus status, boolean onPages) {
    return new Master(
        status.getOutput(),
        onPages,
        status.getWeb().getListening(),
        status.getVolume(),
        status.getMuted(),
        minutes(status.getMuteSecondsLeft()),
        status.getInQuietHours(),
        status.getInCall());
  }

  static Excerpt<Machine> machines(List<AgentInfo> agents, boolean isSeat, Excerpt.Query query) {
    // The daemon lists them by name, which also settles any tie.
    List<AgentInfo> inOrder = new ArrayList<>(agents);
    if (query.order().equals("busy")) {
      inOrder.sort(Comparator.comparingLong(agent -> -agent.getBellsLastHour()));
    } else if (query.order().equals("away")) {
      inOrder.sort(Comparator.comparing(agent -> agent.getDisplaysCount() > 0));
    }
    int peak =
        agents.stream()
            .flatMap(agent -> agent.getBellsByMinuteMap().values().stream())
            .reduce(0, Math::max);
    return Excerpt.of(inOrder, query, AgentInfo::getName, agent -> machine(agent, isSeat, peak));
  }

  static Excerpt<Sound> sounds(List<SoundInfo> sounds, Excerpt.Query query) {
    return Excerpt.of(
        sounds,
        query,
        sound -> sound.getName() + " " + String.join(" ", sound.getUsedByList()),
        sound ->
            new Sound(
                sound.getName(),
                sound.getSource(),
                BellRow.shown(String.join(", ", sound.getUsedByList()))));
  }

  static Excerpt<Assigned> assignments(List<AssignedSound> assignments, Excerpt.Query query) {
    return Excerpt.of(
        assignments,
        query,
        it -> String.join(" ", it.getName(), it.getAgent(), it.getSound()),
        it ->
            new Assigned(
                it.getAgent() + "/" + it.getName(),
                it.getName(),
                it.getAgent(),
                BellRow.shown(it.getSound())));
  }

  /**
   * Describes a seat as a machine. A seat keeps no count by the minute, so the count is made from
   * its latest bells.
   */
  static AgentInfo seat(String host, List<HistoryEntry> history, long nowMillis) {
    Map<Long, Integer> byMinute = new HashMap<>();
    history.stream()
        .filter(entry -> !entry.getBell().getSample())
        .map(entry -> MILLISECONDS.toMinutes(entry.getUnixMillis()))
        .filter(minute -> minute > MILLISECONDS.toMinutes(nowMillis) - HOURS.toMinutes(1))
        .forEach(minute -> byMinute.merge(minute, 1, Integer::sum));
    return AgentInfo.newBuilder().setName(host).putAllBellsByMinute(byMinute).build();
  }

  private static Machine machine(AgentInfo agent, boolean isSeat, int peak) {
    boolean connected = isSeat || agent.getDisplaysCount() > 0;
    return new Machine(
        isSeat ? "" : agent.getName(),
        BellRow.shown(AgentName.parse(agent.getName()).host()),
        !isSeat && agent.getFingerprint().isEmpty(),
        connected,
        connected ? 0 : agent.getLastSeenUnixMillis(),
        agent.getVolume(),
        agent.getMuted(),
        minutes(agent.getMuteSecondsLeft()),
        agent.getBellsByMinuteMap(),
        peak);
  }

  private static long minutes(long seconds) {
    return (seconds + 59) / 60;
  }
}
