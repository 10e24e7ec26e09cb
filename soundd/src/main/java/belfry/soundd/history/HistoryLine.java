package belfry.soundd.history;

import belfry.common.bell.BellLog;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.HistoryEntry;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One bell as a line: fields with tabs between, and a full stop last, which a torn line lacks. */
final class HistoryLine {
  private static final int FIELDS = 20;
  private static final String ESCAPED = "\\\t\n\r";
  private static final String ESCAPES = "\\tnr";

  private HistoryLine() {}

  static void append(StringBuilder out, HistoryEntry entry, boolean titles) {
    BellEvent bell = entry.getBell();
    BellOutcome outcome = entry.getOutcome();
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
  static @Nullable HistoryEntry parse(String line, long sinceUnixMillis, String agent) {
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
              BellEvent.newBuilder()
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
