package belfry.agent.identify;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Tty;
import belfry.agent.bell.Typed;
import belfry.agent.identify.name.TerminalNames;
import belfry.agent.identify.place.DesktopQuestions;
import belfry.agent.identify.process.ProcessTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Finds who rang a compositor's bell, which names no program and no window. A BEL is output, so the
 * bell is from the one terminal's tty that has just been written. If there is no such tty, or there
 * are several, the bell has no name. It blocks.
 */
final class CompositorSearch {
  private final ProcessTable processes;
  private final TerminalSearch terminals;
  private final DesktopQuestions desktop;

  CompositorSearch(ProcessTable processes, TerminalSearch terminals, DesktopQuestions desktop) {
    this.processes = processes;
    this.terminals = terminals;
    this.desktop = desktop;
  }

  /**
   * {@code since} is as in {@link TerminalSearch}. {@code hooked} are the ttys of working coding
   * agents that report their news by hook.
   */
  Report find(Bell bell, long since, Set<Tty> hooked) {
    List<Integer> leaders = writtenSessions(since);
    if (leaders.stream().anyMatch(leader -> hasHadAKey(leader, since))) {
      // A coding agent draws all the while that it works, and has no need of a BEL to be heard.
      leaders.removeIf(leader -> hooked.contains(ttyOf(leader)) && !hasHadAKey(leader, since));
    }
    List<Integer> holders = leaders.stream().map(this::holderOf).distinct().toList();
    if (holders.size() != 1 || mayBeAnotherProgramsBell(leaders, since)) {
      return new Report(bell);
    }
    return terminals.ofSessions(bell, holders.get(0), leaders, since);
  }

  /**
   * The first process of each tty that one of the user's terminals holds, and that may have rung.
   */
  private List<Integer> writtenSessions(long since) {
    List<Integer> leaders = new ArrayList<>();
    for (int pid : processes.all()) {
      ProcessTable.Stat stat = processes.stat(pid);
      if (stat.session() == pid
          && stat.tty() != 0
          && isOwnTerminal(stat.parent())
          && processes.mayHaveOutput(pid, since)) {
        leaders.add(pid);
      }
    }
    return leaders;
  }

  /** Another user's process hides its executable from us. */
  private boolean isOwnTerminal(int pid) {
    return TerminalNames.includes(processes.name(pid)) && !processes.executable(pid).isEmpty();
  }

  /**
   * Any program may ring for a key that it refuses. A tty that is busy anyway is no proof against
   * that, if the user's input has just gone somewhere else.
   */
  private boolean mayBeAnotherProgramsBell(List<Integer> leaders, long since) {
    for (int leader : leaders) {
      if (hasHadAKey(leader, since) || !processes.ttyTimes().wasBusyBefore(ttyOf(leader), since)) {
        return false;
      }
    }
    return desktop.hasJustHadInput() && !desktop.hasFocus(holderOf(leaders.get(0)));
  }

  private boolean hasHadAKey(int leader, long since) {
    return processes.typedTo(leader, since) == Typed.JUST_NOW;
  }

  private Tty ttyOf(int leader) {
    return new Tty(processes.stat(leader).tty());
  }

  private int holderOf(int leader) {
    return processes.stat(leader).parent();
  }
}
