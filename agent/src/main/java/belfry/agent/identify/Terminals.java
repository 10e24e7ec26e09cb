package belfry.agent.identify;

import belfry.agent.bell.Sight;
import belfry.common.Sockets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the process table tells of terminal emulators, and of the sessions that they hold. */
final class Terminals {
  /** An editor may hold a shell too, but its bells are its own. */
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

  private static final Pattern ALACRITTY_LOG = Pattern.compile(".*/Alacritty-(\\d{1,9})\\.log");

  private final ProcessTable processes;
  private final ProcessNames names;
  private final String seat;

  /** {@code seat} names the agent's display, as {@link Sockets#seat} does. */
  Terminals(ProcessTable processes, String seat) {
    this.processes = processes;
    this.seat = seat;
    names = new ProcessNames(processes);
  }

  /** Whether a window's class, or a process's name, is that of a terminal. */
  static boolean isTerminalName(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    for (String part : NAME_PARTS) {
      if (lower.contains(part)) {
        return true;
      }
    }
    return lower.equals("st");
  }

  boolean isTerminal(int pid) {
    return isTerminalName(processes.name(pid));
  }

  /** Alacritty disowns its bell command, but leaves its own pid in the name of its log. */
  int alacrittyOf(int hook) {
    Matcher log = ALACRITTY_LOG.matcher(processes.variable(hook, "ALACRITTY_LOG"));
    return log.matches() ? Integer.parseInt(log.group(1)) : 0;
  }

  /** The first process of each of its ttys. */
  List<Integer> sessions(int terminal) {
    List<Integer> leaders = new ArrayList<>();
    for (int child : processes.children(terminal)) {
      ProcessTable.Stat stat = processes.stat(child);
      if (stat.session() == child && stat.tty() != 0) {
        leaders.add(child);
      }
    }
    return leaders;
  }

  /** Those of its {@code sessions} that may be in that window, or in any if that is 0. */
  List<Integer> inWindow(List<Integer> sessions, int terminal, int window) {
    List<Integer> there = new ArrayList<>(sessions);
    if (window != 0 && sessions.size() > 1) {
      there.removeIf(
          leader -> {
            int told = unlessInherited(windowOf(leader), terminal);
            return told != 0 && told != window;
          });
    }
    return there;
  }

  /** The window that a process's environment names, if that is on our display; else 0. */
  int windowOf(int pid) {
    String id = processes.variable(pid, "WINDOWID");
    return id.matches("\\d{1,10}") && Sockets.seat(processes.variable(pid, "DISPLAY")).equals(seat)
        ? (int) Long.parseLong(id)
        : 0;
  }

  /** A terminal that sets no WINDOWID passes on that of the terminal that it was started from. */
  int unlessInherited(int window, int terminal) {
    return window == 0 || window == windowOf(terminal) ? 0 : window;
  }

  Links.Terminal describe(int terminal, int window, List<Integer> sessions) {
    return new Links.Terminal(
        terminal,
        isTerminal(terminal) ? names.program(terminal) : "",
        window,
        inWindow(sessions, terminal, window).size() <= 1 ? 0 : sessions.size() - 1,
        Sight.ACTIVE);
  }
}
