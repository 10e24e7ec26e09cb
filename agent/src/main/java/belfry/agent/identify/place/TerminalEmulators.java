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
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Works out which ttys a terminal emulator holds, and which of its windows holds each. It goes by
 * the process table and the compositor's list of windows, and asks a {@link TabbedTerminal} itself
 * if that has several ttys. It blocks.
 */
public final class TerminalEmulators {
  private static final Logger LOG = LoggerFactory.getLogger(TerminalEmulators.class);

  /** In these terminals each window holds one tty for its whole life. */
  private static final Set<String> WITHOUT_TABS = Set.of("foot", "alacritty");

  private final ProcessTable processes;
  private final ProcessNames names;
  private final List<TabbedTerminal> tabbed;
  private final NativeWindows nativeWindows;
  private final String seat;

  /**
   * The pids of the terminals that have been seen to make a window urgent when it rang. It is
   * concurrent because several searches may run at once.
   */
  private final Set<Integer> markingUrgent = ConcurrentHashMap.newKeySet();

  TerminalEmulators(
      ProcessTable processes,
      List<TabbedTerminal> tabbed,
      NativeWindows nativeWindows,
      String seat) {
    this.tabbed = tabbed;
    this.processes = processes;
    this.nativeWindows = nativeWindows;
    this.seat = seat;
    names = new ProcessNames(processes);
  }

  Emulator of(int pid) {
    String name = processes.name(pid);
    Optional<TabbedTerminal> tabs = tabbed.stream().filter(it -> it.isCalled(name)).findAny();
    return new Emulator(pid, processes.sessionsOf(pid), tabs);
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
    private final Optional<TabbedTerminal> tabs;

    private Emulator(int pid, List<Integer> sessions, Optional<TabbedTerminal> tabs) {
      this.tabs = tabs;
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

    /** Those of its sessions for which it is known to have started that bell hook. */
    public List<Integer> sessionsOfHook(int hook) {
      return sessions.stream()
          .filter(leader -> tabs.isPresent() && tabs.get().isHookOf(pid, leader, hook))
          .toList();
    }

    /** The place of some tty in that window. */
    public Place place(int window) {
      return Place.of(unasked(0, window));
    }

    /** The terminal as it shows one of its sessions, which is in that window as far as we know. */
    public Terminal showing(int leader, int window) {
      if (tabs.isEmpty()) {
        return unasked(0, window);
      }
      if (sessions.size() <= 1) {
        return unasked(leader, window);
      }
      try {
        View told = tabs.get().find(pid, leader);
        boolean keepsOurWindow = window != 0 && (told.window() == 0 || !told.exact());
        View view = keepsOurWindow ? new View(window, true, told.sight()) : told;
        return new Terminal(pid, name(), leader, 0, false, view);
      } catch (IOException e) {
        LOG.debug("tab: {}", e.getMessage());
        return unasked(leader, window);
      }
    }

    /**
     * Brings a session's tab to the front of its window. Returns false if it cannot be asked to.
     */
    boolean select(int leader) {
      if (tabs.isEmpty() || sessions.size() <= 1 || !sessions.contains(leader)) {
        return false;
      }
      try {
        tabs.get().select(pid, leader);
        return true;
      } catch (IOException e) {
        LOG.debug("tab: {}", e.getMessage());
        return false;
      }
    }

    private Terminal unasked(int tab, int window) {
      int otherTtys = sessionsIn(window).size() <= 1 ? 0 : sessions.size() - 1;
      return new Terminal(pid, name(), tab, otherTtys, false, new View(window, true, Sight.ACTIVE));
    }

    private String name() {
      return isKnownTerminal() ? names.program(pid) : "";
    }

    boolean isKnownTerminal() {
      return TerminalNames.includes(processes.name(pid));
    }
  }
}
