package belfry.soundd.web;

import belfry.common.Text;
import belfry.common.bell.AgentName;
import belfry.common.bell.BellWords;
import belfry.common.bell.Kind;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.HistoryEntry;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A bell as a page shows it.
 *
 * @param id the same in each row of one piece of news, and empty for a beep
 * @param name the command or class, to which a sound could be assigned
 */
record BellRow(
    String id,
    long time,
    String name,
    String phrase,
    String kind,
    String where,
    String title,
    String result,
    boolean played) {
  private static final int MAX_CHARACTERS = 200;

  /** A name is cut to this, so that a phrase always has room to say how its command ended. */
  private static final int MAX_NAME_CHARACTERS = 40;

  static BellRow of(HistoryEntry entry, Access access) {
    BellEvent bell = entry.getBell();
    BellOutcome outcome = entry.getOutcome();
    return new BellRow(
        bell.getNewsId() == 0 ? "" : Long.toHexString(bell.getNewsId()),
        entry.getUnixMillis(),
        shown(bell.getCommand().isEmpty() ? bell.getClientClass() : bell.getCommand()),
        shown(bell.getSample() ? "a sample" : BellWords.phrase(withShortNames(bell))),
        Kind.of(bell.getKind()).word(),
        shown(where(withShortNames(bell), entry.getAgent())),
        // A window's title can hold a whole command line.
        access == Access.FULL ? shown(bell.getTitle()) : "",
        shown(result(outcome)),
        outcome.getFate() == Fate.FATE_PLAYED);
  }

  static String where(BellEvent bell, String agent) {
    return Stream.of(
            cut(BellWords.host(bell), MAX_NAME_CHARACTERS),
            cut(AgentName.parse(agent).host(), MAX_NAME_CHARACTERS),
            bell.getCommand().isEmpty() ? "" : bell.getClientClass(),
            bell.getPlace(),
            BellWords.ending(bell))
        .filter(part -> !part.isEmpty())
        .distinct()
        .collect(Collectors.joining(" · "));
  }

  static BellEvent withShortNames(BellEvent bell) {
    return bell.toBuilder()
        .setCommand(cut(bell.getCommand(), MAX_NAME_CHARACTERS))
        .setClientClass(cut(bell.getClientClass(), MAX_NAME_CHARACTERS))
        .build();
  }

  private static String result(BellOutcome outcome) {
    String result = BellWords.resultWithCause(outcome);
    boolean unexplained = outcome.getFate() == Fate.FATE_SILENT && outcome.getDecidedBy().isEmpty();
    return unexplained ? result + ": a volume is 0, or the theme turns it off" : result;
  }

  static String shown(String text) {
    return cut(text, MAX_CHARACTERS);
  }

  private static String cut(String text, int characters) {
    String safe = Text.printable(text);
    return safe.codePointCount(0, safe.length()) <= characters
        ? safe
        : safe.substring(0, safe.offsetByCodePoints(0, characters)) + "…";
  }
}
