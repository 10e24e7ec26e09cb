package belfry.agent.identify.place;

import belfry.agent.bell.Place;
import belfry.agent.bell.Sight;
import belfry.agent.bell.Terminal;
import belfry.agent.bell.View;
import belfry.agent.desktop.NativeWindows;
import belfry.agent.identify.name.ProcessNames;
import belfry.agent.identify.name.TerminalNames;
import belfry.agent.identify.process.ProcessTable;
import belfry.common.paths.Sockets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Works out which ttys a terminal emulator holds, and which of its windows holds each. It uses only
 * the process table and the compositor's list of windows, and never asks the terminal. It blocks.
 */
public final class TerminalEmulators {
  /** In these terminals each window holds one tty for its whole life. */
  private static final Set<String> WITHOUT_TABS = Set.of("foot", "alacritty");

  private final ProcessTable processes;
  private final ProcessNames names;
  private final NativeWindows nativeWindows;
  private final String seat;

  /**
   * The pids of the terminals that have been seen to make a window urgent when it rang. It is
   * concurrent because several searches may run at once.
   */
  private final Set<Integer> markingUrgent = ConcurrentHashMap.newKeySet();

  TerminalEmulators(ProcessTable processes, NativeWindows nativeWindows, String seat) {
    this.processes = processes;
    this.nativeWindows = nativeWindows;
    this.seat = seat;
    names = new ProcessNames(processes);
  }

  Emulator of(int pid) {
    List<Integer> leaders = new ArrayList<>();
    for (int child : processes.children(pid)) {
      ProcessTable.Stat stat = processes.stat(child);
      if (stat.session() == child && stat.tty() != 0) {
        leaders.add(child);
      }
    }
    return new Emulator(pid, List.copyOf(leaders));
  }

  /** The window in a process's WINDOWID, if that is on our display; otherwise 0. */
  int windowInEnvironment(int pid) {
    String id = processes.variable(pid, "WINDOWID");
    if (!id.matches("\\d{1,10}")
        || !Sockets.seat(processes.variable(pid, "DISPLAY")).equals(seat)) {
      return 0;
    }
    return (int) Long.parseLong(id);
  }

  /** One process that holds ttys, as it is during one search. A window of 0 is an unknown one. */
  public final class Emulator {
    private final int pid;
    private final List<Integer> sessions;

    private Emulator(int pid, List<Integer> sessions) {
      this.pid = pid;
      this.sessions = sessions;
    }

    /** The first process of each of its ttys, the oldest first. */
    public List<Integer> sessions() {
      return sessions;
    }

    /** Those of its sessions that may be in that window. */
    public List<Integer> sessionsIn(int window) {
      if (window == 0 || sessions.size() <= 1) {
        return sessions;
      }
      List<Integer> there = new ArrayList<>();
      for (int leader : sessions) {
        int own = windowOf(leader);
        if (own == 0 || own == window) {
          there.add(leader);
        }
      }
      return there;
    }

    /** The window that holds one of its sessions. */
    public int windowOf(int leader) {
      return windowOf(leader, windowInEnvironment(leader));
    }

    /** The same, where a process of that session claims a window. */
    int windowOf(int leader, int claimed) {
      List<NativeWindows.Window> windows = nativeWindows.of(pid);
      if (windows.isEmpty()) {
        // A terminal that sets no WINDOWID passes on that of the terminal that started it.
        boolean inherited = claimed != 0 && claimed == windowInEnvironment(pid);
        return inherited ? 0 : claimed;
      }
      // Wayland has no WINDOWID, but windows without tabs open in the same order as their ttys.
      boolean inOrder =
          windows.size() == sessions.size()
              && sessions.contains(leader)
              && WITHOUT_TABS.contains(processes.name(pid));
      return inOrder ? windows.get(sessions.indexOf(leader)).id() : 0;
    }

    /**
     * The Wayland window that has just rung, which a terminal's hook cannot name. Some terminals
     * make a window urgent when it rings without the focus. Once we have seen this terminal do so,
     * a bell that makes no window urgent must be from the one with the focus.
     */
    public int windowByUrgency() {
      List<NativeWindows.Window> windows = nativeWindows.of(pid);
      if (windows.size() < 2) {
        return 0;
      }
      List<NativeWindows.Window> marked =
          windows.stream().filter(NativeWindows.Window::newlyUrgent).toList();
      if (marked.size() == 1) {
        markingUrgent.add(pid);
        return marked.get(0).id();
      }
      if (!markingUrgent.contains(pid) || !hasFocusAndNoUrgency()) {
        return 0;
      }
      return windows.stream()
          .filter(NativeWindows.Window::focused)
          .mapToInt(NativeWindows.Window::id)
          .findAny()
          .orElse(0);
    }

    /** Whether it has no tabs, and none of its windows has asked for attention as they ring. */
    public boolean seemsToRingInFocus() {
      return WITHOUT_TABS.contains(processes.name(pid)) && hasFocusAndNoUrgency();
    }

    private boolean hasFocusAndNoUrgency() {
      List<NativeWindows.Window> windows = nativeWindows.of(pid);
      return windows.stream().anyMatch(NativeWindows.Window::focused)
          && windows.stream().noneMatch(NativeWindows.Window::urgent);
    }

    /** The place of a tty in that window. */
    public Place place(int window) {
      String name = isKnownTerminal() ? names.program(pid) : "";
      int otherTtys = sessionsIn(window).size() <= 1 ? 0 : sessions.size() - 1;
      return Place.of(
          new Terminal(pid, name, otherTtys, false, new View(window, true, Sight.ACTIVE)));
    }

    boolean isKnownTerminal() {
      return TerminalNames.includes(processes.name(pid));
    }
  }
}
