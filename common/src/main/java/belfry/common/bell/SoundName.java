package belfry.common.bell;

import belfry.v1.BellEvent;
import belfry.v1.HistoryEntry;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names that a sound can be assigned to, such as vim, failed and make.failed. */
public final class SoundName {
  /** Its sound is for any plain bell that has none of its own. */
  public static final String DEFAULT = "default";

  /** How {@link BellWords#phrase} words a bell with a kind. */
  private static final Pattern PHRASE =
      Pattern.compile("(?i)(?:a command|(.+?)) +(?:needs +)?(done|failed|attention)(?: +in +.+)?");

  private SoundName() {}

  /**
   * Takes "make failed" as make.failed, and "a command failed" as failed. A project after either is
   * left out.
   */
  public static String parse(String typed) {
    Matcher phrase = PHRASE.matcher(typed.strip());
    if (!phrase.matches()) {
      return typed.strip();
    }
    String kind = phrase.group(2).toLowerCase(Locale.ROOT);
    return phrase.group(1) == null ? kind : phrase.group(1) + "." + kind;
  }

  /** The kind that a name is, or ends in. */
  public static Kind kind(String name) {
    return Kind.of(name.substring(name.lastIndexOf('.') + 1));
  }

  /** A warning if none of those bells has the name, which may then be misspelt. Otherwise empty. */
  public static String noteIfUnseen(String name, List<HistoryEntry> history) {
    String who =
        kind(name) == Kind.NONE ? name : name.substring(0, Math.max(0, name.lastIndexOf('.')));
    if (who.isEmpty()
        || name.equalsIgnoreCase(DEFAULT)
        || history.stream().anyMatch(entry -> isFrom(who, entry.getBell()))) {
      return "";
    }
    return "no bell from \"" + who + "\" has been seen lately; check the name if it never plays";
  }

  private static boolean isFrom(String who, BellEvent bell) {
    return Stream.of(bell.getCommand(), bell.getClientClass(), bell.getName())
        .anyMatch(who::equalsIgnoreCase);
  }
}
