package belfry.soundd.history;

import belfry.common.bell.BellLog;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.HistoryEntry;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One bell as a line of the history's files. Tabs separate the fields, and the last field is a full
 * stop, so that a torn line can be told by its lack.
 *
 * <p>Format 1 fixes the number of fields. So how a command ended goes on a short line just before
 * its bell's. That line repeats the bell's time, so that it cannot be taken for another bell's.
 */
final class HistoryLine {
  private static final int FIELDS = 20;
  private static final int ENDING_FIELDS = 4;
  private static final String ESCAPED = "\\\t\n\r";
  private static final String ESCAPES = "\\tnr";

  private HistoryLine() {}

  static void append(StringBuilder out, HistoryEntry entry, boolean titles) {
    BellEvent bell = entry.getBell();
    BellOutcome outcome = entry.getOutcome();
    if (bell.hasSeconds() || bell.hasExitStatus()) {
      out.append(entry.getUnixMillis())
          .append('\t')
          .append(bell.hasSeconds() ? Integer.toUnsignedString(bell.getSeconds()) : "")
          .append('\t')
          .append(bell.hasExitStatus() ? Integer.toUnsignedString(bell.getExitStatus()) : "")
          .append("\t.\n");
    }
    for (Object field :
        List.of(
            entry.getUnixMillis(),
            entry.getAgent(),
            bell.getAgentHost(),
            bell.getClientHost(),
            bell.getDisplay(),
            bell.getClientClass(),
            bell.getInstance(),
            bell.getPid(),
            bell.getName(),
            bell.getOriginValue(),
            bell.getVolume(),
            bell.getCommand(),
            bell.getKind(),
            outcome.getFateValue(),
            outcome.getSound(),
            outcome.getDecidedBy(),
            titles ? bell.getTitle() : "",
            titles ? bell.getDir() : "",
            titles ? bell.getPlace() : "")) {
      String text = field.toString();
      for (int i = 0; i < text.length(); i++) {
        int special = ESCAPED.indexOf(text.charAt(i));
        if (special < 0) {
          out.append(text.charAt(i));
        } else {
          out.append('\\').append(ESCAPES.charAt(special));
        }
      }
      out.append('\t');
    }
    out.append(".\n");
  }

  /** Null if the line is torn or damaged, or is not wanted. */
  static @Nullable HistoryEntry parse(
      String lineBefore, String line, long sinceUnixMillis, String agent) {
    String[] field = line.split("\t", -1);
    try {
      if (field.length != FIELDS
          || !field[FIELDS - 1].equals(".")
          || Long.parseLong(field[0]) < sinceUnixMillis
          || !BellLog.isOf(agent, unescaped(field[1]))) {
        return null;
      }
      Arrays.setAll(field, i -> unescaped(field[i]));
      return HistoryEntry.newBuilder()
          .setUnixMillis(Long.parseLong(field[0]))
          .setAgent(field[1])
          .setBell(
              ending(lineBefore, field[0])
                  .setAgentHost(field[2])
                  .setClientHost(field[3])
                  .setDisplay(field[4])
                  .setClientClass(field[5])
                  .setInstance(field[6])
                  .setPid(Integer.parseInt(field[7]))
                  .setName(field[8])
                  .setOriginValue(Integer.parseInt(field[9]))
                  .setVolume(Integer.parseInt(field[10]))
                  .setCommand(field[11])
                  .setKind(field[12])
                  .setTitle(field[16])
                  .setDir(field[17])
                  .setPlace(field[18]))
          .setOutcome(
              BellOutcome.newBuilder()
                  .setFateValue(Integer.parseInt(field[13]))
                  .setSound(field[14])
                  .setDecidedBy(field[15]))
          .build();
    } catch (NumberFormatException damaged) {
      return null;
    }
  }

  /**
   * Begins a bell with the duration and exit status that the line gives for that time. A damaged
   * line gives neither.
   */
  private static BellEvent.Builder ending(String line, String time) {
    BellEvent.Builder bell = BellEvent.newBuilder();
    if (!line.startsWith(time)) {
      return bell;
    }
    String[] field = line.split("\t", ENDING_FIELDS);
    if (field.length != ENDING_FIELDS || !field[0].equals(time) || !field[3].equals(".")) {
      return bell;
    }
    try {
      if (!field[1].isEmpty()) {
        bell.setSeconds(Integer.parseUnsignedInt(field[1]));
      }
      if (!field[2].isEmpty()) {
        bell.setExitStatus(Integer.parseUnsignedInt(field[2]));
      }
      return bell;
    } catch (NumberFormatException damaged) {
      return bell.clear();
    }
  }

  private static String unescaped(String field) {
    if (field.indexOf('\\') < 0) {
      return field;
    }
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < field.length(); i++) {
      boolean escape = field.charAt(i) == '\\' && i + 1 < field.length();
      text.append(
          escape
              ? ESCAPED.charAt(Math.max(0, ESCAPES.indexOf(field.charAt(++i))))
              : field.charAt(i));
    }
    return text.toString();
  }
}
