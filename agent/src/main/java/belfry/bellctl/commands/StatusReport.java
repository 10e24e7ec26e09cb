package belfry.bellctl.commands;

import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.ReportRow;
import belfry.bellctl.doctor.WindowChecks;
import belfry.common.Text;
import belfry.common.options.Durations;
import belfry.v1.AgentStatus;
import belfry.v1.DaemonStatus;
import belfry.v1.Fate;
import belfry.v1.FateCount;
import belfry.v1.Finding;
import belfry.v1.Server;
import belfry.v1.WebStatus;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The status of an agent or a daemon, as words and as JSON. */
final class StatusReport {
  private StatusReport() {}

  /** What {@code bellctl status} prints. */
  static ReportRow of(DaemonStatus status) {
    ReportRow row = fields(status);
    describeProcess(status, row);
    if (status.hasWeb()) {
      describePage(status.getWeb(), row);
    }
    if (Daemons.hasSounds(status)) {
      describeSounds(status, row);
    }
    describeBells(status, row);
    describeProblems(status, row);
    return row;
  }

  /** What {@code bellctl mute} and {@code unmute} print. */
  static ReportRow mute(DaemonStatus status, boolean withSoundd) {
    List<String> facts = new ArrayList<>(silences(status));
    if (!status.getMuted()) {
      facts.add(0, "not muted");
    }
    return new ReportRow()
        .with("muted", status.getMuted())
        .with("mute_seconds_left", status.getMuteSecondsLeft())
        .with("soundd_too", withSoundd)
        .say(String.join(", ", facts) + (withSoundd ? ": this seat and your soundd" : ""));
  }

  /** A mute with no seconds left has no end. */
  static String muted(long secondsLeft) {
    return secondsLeft == 0 ? "muted" : "muted for " + Durations.text(secondsLeft);
  }

  private static ReportRow fields(DaemonStatus status) {
    AgentStatus agent = status.getAgent();
    return new ReportRow()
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
        .with("played", played(status))
        .with("dropped", dropped(status))
        .with("underruns", status.getUnderruns())
        .with("display", agent.getDisplay())
        .with("servers", agent.getServersList().stream().map(Server::getAddress).toList())
        .with("dropped_log_lines", status.getDroppedLogLines())
        .with("unreadable", status.getUnreadableSoundsList())
        .with("unavailable", unavailable(status))
        .with("flags", agent.getFlagsList())
        .with("options", status.getOptionsList());
  }

  private static void describeProcess(DaemonStatus status, ReportRow row) {
    String role = status.hasAgent() ? "agent    " : "daemon   ";
    row.say(role + "version " + status.getVersion() + ", pid " + status.getPid());

    List<String> output = new ArrayList<>();
    output.add(
        status.getOutput().isEmpty() ? "none: " + status.getOutputProblem() : status.getOutput());
    output.add("volume " + status.getVolume());
    output.addAll(silences(status));
    row.say("output   " + String.join(", ", output));

    row.say("listen   " + String.join(" ", status.getListenList()));
    if (status.hasAgent()) {
      row.say("display  " + display(status.getAgent()));
    } else {
      row.say("agents   " + status.getAgents() + " connected");
    }
    if (status.getAgent().getFlagsCount() > 0) {
      row.say("flags    " + String.join(" ", status.getAgent().getFlagsList()));
    }
    if (status.getOptionsCount() > 0) {
      row.say("options  " + String.join(" ", status.getOptionsList()));
    }
  }

  private static void describePage(WebStatus web, ReportRow row) {
    String served =
        web.getAddress() + ", " + web.getPages() + " open, " + web.getListening() + " listening";
    row.with("web", web.getAddress())
        .with("pages", web.getPages())
        .with("pages_listening", web.getListening())
        .say("page     " + (web.getProblem().isEmpty() ? served : web.getProblem()));
  }

  private static void describeSounds(DaemonStatus status, ReportRow row) {
    String size = status.getCacheBytes() / 1024 + " of " + status.getCacheLimitBytes() / 1024;
    String use = status.getCacheHits() + " hits, " + status.getCacheMisses() + " misses";
    row.say("sounds   " + status.getDirectory())
        .say("cache    " + status.getCacheClips() + " clips, " + size + " KB; " + use);
  }

  private static void describeBells(DaemonStatus status, ReportRow row) {
    String reasons =
        dropped(status).entrySet().stream()
            .filter(reason -> reason.getValue() > 0)
            .map(reason -> reason.getValue() + " " + reason.getKey().replace('_', ' '))
            .collect(Collectors.joining(", "));
    row.say("played   " + played(status) + ", with " + status.getUnderruns() + " underruns")
        .say("dropped  " + (reasons.isEmpty() ? "0" : reasons));
  }

  private static void describeProblems(DaemonStatus status, ReportRow row) {
    List<String> problems = new ArrayList<>();
    if (status.getDroppedLogLines() > 0) {
      problems.add(
          status.getDroppedLogLines() + " lines of the log were dropped: nothing reads it");
    }
    problems.addAll(status.getUnreadableSoundsList());
    problems.addAll(unavailable(status));
    problems.forEach(problem -> row.say("problem  " + problem));
  }

  private static long played(DaemonStatus status) {
    long played = 0;
    for (FateCount count : status.getBellsList()) {
      if (count.getFate() == Fate.FATE_PLAYED) {
        played += count.getCount();
      }
    }
    return played;
  }

  /** The count of each other fate, by its label. */
  private static Map<String, Long> dropped(DaemonStatus status) {
    Map<String, Long> dropped = new LinkedHashMap<>();
    for (FateCount count : status.getBellsList()) {
      if (count.getFate() != Fate.FATE_PLAYED) {
        dropped.put(Text.label(count.getFate()), count.getCount());
      }
    }
    return dropped;
  }

  private static List<String> unavailable(DaemonStatus status) {
    AgentStatus agent = status.getAgent();
    return Stream.concat(WindowChecks.find(agent).stream(), agent.getUnavailableList().stream())
        .map(Finding::getProblem)
        .toList();
  }

  /** Each reason why a bell would not be heard now. */
  private static List<String> silences(DaemonStatus status) {
    List<String> silences = new ArrayList<>();
    if (status.getMuted()) {
      String spared = status.getMuteSparesKeyboard() ? " except the keyboard" : "";
      silences.add(muted(status.getMuteSecondsLeft()) + spared);
    }
    if (status.getInCall()) {
      silences.add("in a call");
    }
    if (status.getInQuietHours()) {
      silences.add("in quiet hours");
    }
    return silences;
  }

  private static String display(AgentStatus agent) {
    if (agent.getDisplayless()) {
      return "none";
    }
    return agent.getDisplay().isEmpty() ? "waiting for it" : agent.getDisplay();
  }
}
