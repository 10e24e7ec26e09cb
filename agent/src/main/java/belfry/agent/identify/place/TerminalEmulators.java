package belfry.agent.identify.place;

import belfry.agent.desktop.NativeWindows;
import belfry.agent.identify.name.ProcessNames;
import belfry.agent.identify.name.TerminalNames;
import belfry.agent.identify.process.ProcessTable;
import belfry.common.paths.Sockets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the process table tells of terminal emulators, and of the sessions that they hold. */
public final class TerminalEmulators {

  /** Each of their windows holds one tty, from its opening to its closing. */
  private static final Set<String> WITHOUT_TABS = Set.of("foot", "alacritty");

  private static final Pattern ALACRITTY_LOG = Pattern.compile(".*/Alacritty-(\\d{1,9})\\.log");

  private final ProcessTable processes;
  private final ProcessNames names;
  private final NativeWindows nativeWindows;
  private final String seat;

  /** The terminals that have been seen to mark a window that rang. */
  private final Set<Integer> askingForAttention = ConcurrentHashMap.newKeySet();

  /** {@code seat} names the agent's display, as {@link Sockets#seat} does. */
  public TerminalEmulators(ProcessTable processes, NativeWindows nativeWindows, String seat) {
    this.nativeWindows = nativeWindows;
    this.processes = processes;
    this.seat = seat;
    names = new ProcessNames(processes);
  }

  public boolean isTerminal(int pid) {
    return TerminalNames.includes(processes.name(pid));
  }

  /** Alacritty disowns its bell command, but leaves its own pid in the name of its log. */
  public int alacrittyOf(int hook) {
    Matcher log = ALACRITTY_LOG.matcher(processes.variable(hook, "ALACRITTY_LOG"));
    return log.matches() ? Integer.parseInt(log.group(1)) : 0;
  }

  /** The first process of each of its ttys, the oldest first. */
  public List<Integer> sessions(int terminal) {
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
  public List<Integer> inWindow(List<Integer> sessions, int terminal, int window) {
    List<Integer> there = new ArrayList<>(sessions);
    if (window != 0 && sessions.size() > 1) {
      there.removeIf(
          leader -> {
            int told = windowOfSession(leader, windowOf(leader), terminal, sessions);
            return told != 0 && told != window;
          });
    }
    return there;
  }

  /** The window that a process's environment names, if that is on our display; else 0. */
  public int windowOf(int pid) {
    String id = processes.variable(pid, "WINDOWID");
    return id.matches("\\d{1,10}") && Sockets.seat(processes.variable(pid, "DISPLAY")).equals(seat)
        ? (int) Long.parseLong(id)
        : 0;
  }

  /**
   * The window that holds one of a terminal's {@code sessions}, whose environment names {@code
   * claimed}; 0 if it is not known. Wayland has no such name, but windows without tabs open in the
   * order of their ttys.
   */
  public int windowOfSession(int leader, int claimed, int terminal, List<Integer> sessions) {
    List<NativeWindows.Window> windows = nativeWindows.of(terminal);
    if (windows.isEmpty()) {
      // A terminal that sets no WINDOWID passes on that of the terminal that it was started from.
      return claimed == 0 || claimed == windowOf(terminal) ? 0 : claimed;
    }
    return windows.size() == sessions.size()
            && sessions.contains(leader)
            && WITHOUT_TABS.contains(processes.name(terminal))
        ? windows.get(sessions.indexOf(leader)).id()
        : 0;
  }

  /**
   * A terminal's hook cannot say which of its windows rang, but the terminal may ask for attention
   * there if it lacks the focus. Once it is known to, no such request means the focused window. 0
   * if in doubt.
   */
  public int windowByUrgency(int terminal) {
    List<NativeWindows.Window> windows = nativeWindows.of(terminal);
    if (windows.size() < 2) {
      return 0;
    }
    List<NativeWindows.Window> marked =
        windows.stream().filter(NativeWindows.Window::newlyUrgent).toList();
    if (marked.size() == 1) {
      askingForAttention.add(terminal);
      return marked.get(0).id();
    }
    return askingForAttention.contains(terminal) && hasFocusAndNoUrgency(terminal)
        ? windows.stream()
            .filter(NativeWindows.Window::focused)
            .mapToInt(NativeWindows.Window::id)
            .findAny()
            .orElse(0)
        : 0;
  }

  /** Whether one of its native windows has the focus, and no other has asked for attention. */
  public boolean hasFocusAndNoUrgency(int terminal) {
    List<NativeWindows.Window> windows = nativeWindows.of(terminal);
    return windows.stream().anyMatch(NativeWindows.Window::focused)
        && windows.stream().noneMatch(NativeWindows.Window::urgent);
  }

  public Links.Terminal describe(int terminal, int window, List<Integer> sessions) {
    return new Links.Terminal(
        terminal,
        isTerminal(terminal) ? names.program(terminal) : "",
        window,
        inWindow(sessions, terminal, window).size() <= 1 ? 0 : sessions.size() - 1);
  }
}
