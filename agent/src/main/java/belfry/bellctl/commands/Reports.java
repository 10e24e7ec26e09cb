package belfry.bellctl.commands;

import belfry.agent.speaker.link.Discovery;
import belfry.bellctl.client.ReportRow;
import belfry.common.Text;
import belfry.common.bell.BellWords;
import belfry.common.options.Durations;
import belfry.v1.AgentInfo;
import belfry.v1.AgentStatus;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonStatus;
import belfry.v1.Fate;
import belfry.v1.Finding;
import belfry.v1.HistoryEntry;
import belfry.v1.Invitation;
import belfry.v1.Server;
import belfry.v1.SoundInfo;
import belfry.v1.WebStatus;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** What bellctl says of a daemon's answers. */
final class Reports {
  private Reports() {}

  static ReportRow status(DaemonStatus status) {
    Map<String, Long> dropped = new LinkedHashMap<>();
    status
        .getBellsList()
        .forEach(count -> dropped.put(Text.label(count.getFate()), count.getCount()));
    long played = Objects.requireNonNullElse(dropped.remove(Text.label(Fate.FATE_PLAYED)), 0L);

    ReportRow row =
        new ReportRow()
            .with("version", status.getVersion())
            .with("pid", status.getPid())
            .with("output", status.getOutput())
            .with("output_problem", status.getOutputProblem())
            .with("volume", status.getVolume())
            .with("muted", status.getMuted())
            .with("mute_seconds_left", status.getMuteSecondsLeft())
            .with("in_call", status.getInCall())
            .with("quiet_hours", status.getInQuietHours())
            .with("listen", status.getListenList())
            .with("agents", status.getAgents())
            .with("directory", status.getDirectory())
            .with("cache_bytes", status.getCacheBytes())
            .with("cache_limit_bytes", status.getCacheLimitBytes())
            .with("cache_clips", status.getCacheClips())
            .with("cache_hits", status.getCacheHits())
            .with("cache_misses", status.getCacheMisses())
            .with("played", played)
            .with("dropped", dropped)
            .with("underruns", status.getUnderruns())
            .with("display", status.getAgent().getDisplay())
            .with(
                "servers",
                status.getAgent().getServersList().stream().map(Server::getAddress).toList())
            .with("dropped_log_lines", status.getDroppedLogLines())
            .with("unreadable", status.getUnreadableSoundsList())
            .with("unavailable", unavailable(status))
            .with("flags", status.getAgent().getFlagsList())
            .with("options", status.getOptionsList());
    describe(status, played, dropped, row);
    return row;
  }

  private static void describe(
      DaemonStatus status, long played, Map<String, Long> dropped, ReportRow row) {
    String reasons =
        dropped.entrySet().stream()
            .filter(reason -> reason.getValue() > 0)
            .map(reason -> reason.getValue() + " " + reason.getKey().replace('_', ' '))
            .collect(Collectors.joining(", "));
    row.say(
            (status.hasAgent() ? "agent   " : "daemon  ")
                + " version "
                + status.getVersion()
                + ", pid "
                + status.getPid())
        .say(
            "output   "
                + (status.getOutput().isEmpty()
                    ? "none: " + status.getOutputProblem()
                    : status.getOutput())
                + ", volume "
                + status.getVolume()
                + silences(status))
        .say("listen   " + String.join(" ", status.getListenList()))
        .say(
            status.hasAgent()
                ? "display  " + display(status.getAgent())
                : "agents   " + status.getAgents() + " connected");
    if (status.getAgent().getFlagsCount() > 0) {
      row.say("flags    " + String.join(" ", status.getAgent().getFlagsList()));
    }
    if (status.getOptionsCount() > 0) {
      row.say("options  " + String.join(" ", status.getOptionsList()));
    }
    if (status.hasWeb()) {
      describePage(status.getWeb(), row);
    }
    if (!status.getDirectory().isEmpty()) {
      row.say("sounds   " + status.getDirectory())
          .say(
              "cache    "
                  + status.getCacheClips()
                  + " clips, "
                  + status.getCacheBytes() / 1024
                  + " of "
                  + status.getCacheLimitBytes() / 1024
                  + " KB; "
                  + status.getCacheHits()
                  + " hits, "
                  + status.getCacheMisses()
                  + " misses");
    }
    row.say("played   " + played + ", with " + status.getUnderruns() + " underruns")
        .say("dropped  " + (reasons.isEmpty() ? "0" : reasons));
    if (status.getDroppedLogLines() > 0) {
      row.say(
          "problem  "
              + status.getDroppedLogLines()
              + " lines of the log were dropped: nothing reads it");
    }
    status.getUnreadableSoundsList().forEach(problem -> row.say("problem  " + problem));
    unavailable(status).forEach(problem -> row.say("problem  " + problem));
  }

  private static void describePage(WebStatus web, ReportRow row) {
    row.with("web", web.getAddress())
        .with("pages", web.getPages())
        .with("pages_listening", web.getListening())
        .say(
            "page     "
                + (web.getProblem().isEmpty()
                    ? web.getAddress()
                        + ", "
                        + web.getPages()
                        + " open, "
                        + web.getListening()
                        + " listening"
                    : web.getProblem()));
  }

  private static List<String> unavailable(DaemonStatus status) {
    return status.getAgent().getUnavailableList().stream().map(Finding::getProblem).toList();
  }

  static ReportRow mute(DaemonStatus status, boolean withSoundd) {
    return new ReportRow()
        .with("muted", status.getMuted())
        .with("mute_seconds_left", status.getMuteSecondsLeft())
        .with("soundd_too", withSoundd)
        .say(
            (status.getMuted() ? "" : "not muted")
                + silences(status).replaceFirst("^, muted", "muted")
                + (withSoundd ? ": this seat and your soundd" : ""));
  }

  /** An entry's keys, with no words. */
  static ReportRow entryFields(HistoryEntry entry) {
    BellEvent bell = entry.getBell();
    Instant time = Instant.ofEpochMilli(entry.getUnixMillis());
    ReportRow row =
        outcome(new ReportRow().with("time", time.toString()), entry.getOutcome())
            .with("agent", entry.getAgent())
            .with("host", BellWords.host(bell))
            .with("display", bell.getDisplay())
            .with("class", bell.getClientClass())
            .with("instance", bell.getInstance())
            .with("pid", Integer.toUnsignedLong(bell.getPid()))
            .with("title", bell.getTitle())
            .with("name", bell.getName())
            .with("command", bell.getCommand())
            .with("kind", bell.getKind())
            .with("dir", Text.lastPart(bell.getDir()))
            .with("place", bell.getPlace())
            .with("decided_by", entry.getOutcome().getDecidedBy())
            .with("actions", entry.getOutcome().getActionsList())
            .with("origin", Text.label(bell.getOrigin()))
            .with("volume", bell.getVolume());
    if (bell.hasSeconds()) {
      row.with("seconds", Integer.toUnsignedLong(bell.getSeconds()));
    }
    if (bell.hasExitStatus()) {
      row.with("exit_status", Integer.toUnsignedLong(bell.getExitStatus()));
    }
    return row;
  }

  static ReportRow entry(HistoryEntry entry) {
    BellEvent bell = entry.getBell();
    // An agent's own history has the same agent in every line.
    boolean local =
        entry.getAgent().startsWith("embedded:") || entry.getAgent().startsWith("seat:");
    return entryFields(entry)
        .say(
            localTime(entry.getUnixMillis())
                + (local ? " " : " [" + entry.getAgent() + "] ")
                + BellWords.describe(
                    bell,
                    local && BellWords.host(bell).equals(bell.getAgentHost())
                        ? ""
                        : BellWords.host(bell),
                    entry.getOutcome())
                + (bell.getTitle().isEmpty() ? "" : " \"" + bell.getTitle() + "\""));
  }

  static ReportRow outcome(ReportRow row, BellOutcome outcome) {
    return row.with("fate", Text.label(outcome.getFate())).with("sound", outcome.getSound());
  }

  static ReportRow agent(AgentInfo agent) {
    boolean connected = agent.getDisplaysCount() > 0;
    String key = agent.getFingerprint();
    long seen = agent.getLastSeenUnixMillis();
    int volume = agent.hasVolume() ? agent.getVolume() : 100;
    List<String> facts =
        List.of(
            connected
                ? ("connected " + String.join(" ", agent.getDisplaysList())).strip()
                : "not connected",
            connected || seen == 0 ? "" : "last seen " + localTime(seen),
            agent.getBellsLastHour() + " bells in the last hour",
            agent.getMuted() ? muted(agent.getMuteSecondsLeft()) : "",
            "volume " + volume,
            agent.getAddress(),
            agent.getVersion().isEmpty() ? "" : "version " + agent.getVersion());
    return new ReportRow()
        .with("name", agent.getName())
        .with("paired", !key.isEmpty())
        .with("fingerprint", key)
        .with("connected", connected)
        .with("displays", agent.getDisplaysList())
        .with("address", agent.getAddress())
        .with("version", agent.getVersion())
        .with("last_seen", seen == 0 ? "" : Instant.ofEpochMilli(seen).toString())
        .with("volume", volume)
        .with("muted", agent.getMuted())
        .with("mute_seconds_left", agent.getMuteSecondsLeft())
        .with("bells_last_hour", agent.getBellsLastHour())
        .say(
            String.format(
                "%-24s %-16.16s %s",
                agent.getName(),
                key.isEmpty() ? "-" : key,
                facts.stream().filter(fact -> !fact.isEmpty()).collect(Collectors.joining(", "))));
  }

  private static String silences(DaemonStatus status) {
    return (status.getMuted() ? ", " + muted(status.getMuteSecondsLeft()) : "")
        + (status.getMuteSparesKeyboard() ? " except the keyboard" : "")
        + (status.getInCall() ? ", in a call" : "")
        + (status.getInQuietHours() ? ", in quiet hours" : "");
  }

  private static String display(AgentStatus agent) {
    return agent.getDisplayless()
        ? "none"
        : agent.getDisplay().isEmpty() ? "waiting for it" : agent.getDisplay();
  }

  static ReportRow sound(SoundInfo sound) {
    return new ReportRow()
        .with("name", sound.getName())
        .with("path", sound.getPath())
        .with("source", sound.getSource())
        .with("used_by", sound.getUsedByList())
        .say(
            String.format(
                    "%-32s %-10s %s",
                    sound.getName(), sound.getSource(), String.join(", ", sound.getUsedByList()))
                .strip());
  }

  static ReportRow invitation(Invitation invitation) {
    String kind = invitation.getFleet() ? "token" : "code";
    return new ReportRow()
        .with("id", invitation.getId())
        .with("kind", kind)
        .with("valid_seconds", invitation.getValidSeconds())
        .say(
            invitation.getId()
                + "  "
                + kind
                + ", valid for "
                + Durations.text(invitation.getValidSeconds()));
  }

  static ReportRow agentMute(AgentInfo agent) {
    return new ReportRow()
        .with("name", agent.getName())
        .with("muted", agent.getMuted())
        .with("mute_seconds_left", agent.getMuteSecondsLeft())
        .say(
            agent.getName()
                + " "
                + (agent.getMuted() ? muted(agent.getMuteSecondsLeft()) : "not muted"));
  }

  /** A fingerprint that is known proves nothing, since anyone can announce it. */
  static ReportRow found(Discovery.Found found, boolean known) {
    return new ReportRow()
        .with("name", found.name())
        .with("host", found.host())
        .with("address", found.address().toString())
        .with("fingerprint", found.fingerprint())
        .with("paired", known)
        .say(
            String.format(
                "%-28s %-36s %-16.16s %s",
                found.name(),
                found.address(),
                found.fingerprint(),
                known ? "claims a paired key" : "not paired"));
  }

  private static String muted(long secondsLeft) {
    return secondsLeft == 0 ? "muted" : "muted for " + Durations.text(secondsLeft);
  }

  private static String localTime(long unixMillis) {
    return DateTimeFormatter.ISO_LOCAL_DATE_TIME
        .format(Instant.ofEpochSecond(unixMillis / 1000).atZone(ZoneId.systemDefault()))
        .replace('T', ' ');
  }
}
