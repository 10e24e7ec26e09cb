package belfry.agent.identify.name;

import java.util.List;
import java.util.Locale;

/**
 * Recognises terminal emulators by name. An editor may hold a shell too, but it is not listed,
 * because its bells are usually its own.
 */
public final class TerminalNames {
  private static final List<String> NAME_PARTS =
      List.of(
          "term",
          "rxvt",
          "foot",
          "kitty",
          "alacritty",
          "konsole",
          "console",
          "tilix",
          "sakura",
          "kgx",
          "ptyxis",
          "guake",
          "yakuake",
          "tilda",
          "ghostty",
          "st-256color");

  private TerminalNames() {}

  /** {@code name} is a window's class or a process's name. */
  public static boolean includes(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    for (String part : NAME_PARTS) {
      if (lower.contains(part)) {
        return true;
      }
    }
    return lower.equals("st");
  }
}
