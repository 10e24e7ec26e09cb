package belfry.agent.identify;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Tty;
import belfry.agent.bell.Typed;
import belfry.agent.bell.Work;
import belfry.agent.identify.name.TerminalNames;
import belfry.agent.identify.place.DesktopQuestions;
import belfry.agent.identify.process.ProcessTable;
import java.util.ArrayList;
import java.util.List;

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
   * {@code since} is as in {@link TerminalSearch}. {@code working} are the places of the coding
   * agents that are at work.
   */
  Report find(Bell bell, long since, List<Place> working) {
    List<Integer> leaders = writtenSessions(since);
    List<Integer> typedAt = leaders.stream().filter(leader -> hasHadAKey(leader, since)).toList();
    if (!typedAt.isEmpty()) {
      // A working coding agent always has output, and reports its news by hook. So it is the tty
      // with the key that rang.
      leaders.removeIf(leader -> showsAny(leader, working) && !typedAt.contains(leader));
    }
    if (!typedAt.isEmpty() && leaders.size() > typedAt.size()) {
      leaders.removeAll(typedAt);
      return besideTyping(bell, leaders, since);
    }
    List<Integer> holders = leaders.stream().map(this::holderOf).distinct().toList();
    if (holders.size() != 1 || mayBeAnotherProgramsBell(leaders, since)) {
      return new Report(bell);
    }
    return terminals.ofSessions(bell, holders.get(0), leaders, since);
  }

  /**
   * The echo of the user's typing is output too, so the bell may be a key's or one of the others'.
   * It must ring, and has no name. If one of the others broke its silence just now, that is where
   * the user will want to go.
   */
  private Report besideTyping(Bell bell, List<Integer> others, long since) {
    others.removeIf(leader -> isOnlyBusy(leader, since));
    if (others.size() != 1) {
      return new Report(bell);
    }
    Report likely = terminals.ofSessions(bell, holderOf(others.get(0)), others, since);
    return likely.withBell(likely.bell().about(Work.NONE.named("", likely.bell().work().dir())));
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
   * A program that is no terminal may ring for a key that it refuses. That is likely if the user is
   * typing in another program, and our ttys would have had output in any case.
   */
  private boolean mayBeAnotherProgramsBell(List<Integer> leaders, long since) {
    return leaders.stream().allMatch(leader -> isOnlyBusy(leader, since))
        && desktop.hasJustHadInput()
        && !desktop.hasFocus(holderOf(leaders.get(0)));
  }

  private boolean isOnlyBusy(int leader, long since) {
    return !hasHadAKey(leader, since) && processes.ttyTimes().wasBusyBefore(ttyOf(leader), since);
  }

  /** Whether one of the places is on the session's tty, or in a multiplexer that is shown there. */
  private boolean showsAny(int leader, List<Place> places) {
    for (Place place : places) {
      if (place.tty().equals(ttyOf(leader))
          || place.terminals().stream().anyMatch(terminal -> terminal.tab() == leader)) {
        return true;
      }
    }
    return false;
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
