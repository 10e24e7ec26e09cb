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
 * @param alert whether it deserves a mark in the tab's title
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
    boolean played,
    boolean alert) {
  private static final int MAX_CHARACTERS = 200;

  static BellRow of(HistoryEntry entry) {
    BellEvent bell = entry.getBell();
    BellOutcome outcome = entry.getOutcome();
    Kind kind = Kind.of(bell.getKind());
    String agent = AgentName.parse(entry.getAgent()).host();
    String where =
        Stream.of(
                BellWords.host(bell),
                agent,
                bell.getCommand().isEmpty() ? "" : bell.getClientClass(),
                bell.getPlace(),
                BellWords.ending(bell))
            .filter(part -> !part.isEmpty())
            .distinct()
            .collect(Collectors.joining(" · "));
    return new BellRow(
        bell.getNewsId() == 0 ? "" : Long.toHexString(bell.getNewsId()),
        entry.getUnixMillis(),
        shown(bell.getCommand().isEmpty() ? bell.getClientClass() : bell.getCommand()),
        shown(bell.getSample() ? "a sample" : BellWords.phrase(bell)),
        kind.word(),
        shown(where),
        shown(bell.getTitle()),
        shown(result(outcome)),
        outcome.getFate() == Fate.FATE_PLAYED,
        isAlert(entry));
  }

  private static String result(BellOutcome outcome) {
    String result = BellWords.resultWithCause(outcome);
    boolean unexplained = outcome.getFate() == Fate.FATE_SILENT && outcome.getDecidedBy().isEmpty();
    return unexplained ? result + ": a volume is 0, or the theme turns it off" : result;
  }

  static boolean isAlert(HistoryEntry entry) {
    Kind kind = Kind.of(entry.getBell().getKind());
    return (kind == Kind.FAILED || kind == Kind.ATTENTION)
        && !entry.getBell().getSample()
        && entry.getOutcome().getFate() != Fate.FATE_MERGED
        && !entry.getOutcome().getSeenAlready();
  }

  static String shown(String text) {
    String safe = Text.printable(text);
    return safe.codePointCount(0, safe.length()) <= MAX_CHARACTERS
        ? safe
        : safe.substring(0, safe.offsetByCodePoints(0, MAX_CHARACTERS)) + "…";
  }
}
