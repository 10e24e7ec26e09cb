package belfry.bellctl.commands;

import belfry.bellctl.client.ReportRow;
import belfry.common.Text;
import belfry.common.bell.AgentName;
import belfry.common.bell.BellWords;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.HistoryEntry;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;

/** A bell and its fate, as words and as JSON. */
final class BellReports {
  private BellReports() {}

  /** The JSON keys of a bell, which history and waiting share. */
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

  /** A line of {@code bellctl history} or {@code watch}. */
  static ReportRow entry(HistoryEntry entry) {
    BellEvent bell = entry.getBell();
    // An agent's own history leaves out its name and host, which every line would repeat.
    boolean own = AgentName.parse(entry.getAgent()).keptItsOwnHistory();
    boolean onOwnHost = own && BellWords.host(bell).equals(bell.getAgentHost());
    String agent = own ? "" : "[" + entry.getAgent() + "] ";
    String host = onOwnHost ? "" : BellWords.host(bell);
    String title = bell.getTitle().isEmpty() ? "" : " \"" + bell.getTitle() + "\"";
    String story = BellWords.describe(bell, host, entry.getOutcome());
    return entryFields(entry).say(localTime(entry.getUnixMillis()) + " " + agent + story + title);
  }

  /** Adds the JSON keys that say what became of a bell. */
  static ReportRow outcome(ReportRow row, BellOutcome outcome) {
    return row.with("fate", Text.label(outcome.getFate())).with("sound", outcome.getSound());
  }

  static String localTime(long unixMillis) {
    return DateTimeFormatter.ISO_LOCAL_DATE_TIME
        .format(Instant.ofEpochSecond(unixMillis / 1000).atZone(ZoneId.systemDefault()))
        .replace('T', ' ');
  }
}
