package belfry.agent.identify;

import belfry.common.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/** Finds the command that a job of a shell stands for. */
final class Foreground {
  /** A shell at its prompt has a directory and no name. */
  record Command(int pid, String name, String dir) {
    static final Command NONE = new Command(0, "", "");
  }

  /** Programs that only hand their terminal on to another. */
  static final Set<String> RELAYS = Set.of("sudo", "doas", "su", "runuser", "login", "script");

  private static final int MAX_DEPTH = 8;
  private static final String RINGER = "belfry-ring";
  private static final Set<String> SHELLS =
      Set.of(
          "sh", "bash", "dash", "zsh", "fish", "ksh", "mksh", "csh", "tcsh", "ash", "nu", "elvish",
          "xonsh");

  /** In a pipeline these only carry another command's input or output. */
  private static final Set<String> FILTERS =
      Set.of(
          "awk", "cat", "cut", "grep", "head", "less", "more", "pv", "sed", "sort", "tail", "tee",
          "tr", "ts", "uniq", "wc", "yes");

  private final ProcessTable processes;
  private final ProcessNames names;
  private final IntPredicate isMultiplexer;

  Foreground(ProcessTable processes, IntPredicate isMultiplexer) {
    this.processes = processes;
    this.isMultiplexer = isMultiplexer;
    names = new ProcessNames(processes);
  }

  /** The job that has the keyboard of that session's terminal. */
  Command ofSession(int leader) {
    return ofGroup(processes.stat(leader).foreground(), leader, 0);
  }

  /** The job that a process is part of. */
  Command around(int pid) {
    ProcessTable.Stat stat = processes.stat(pid);
    return ofGroup(stat.group(), stat.session(), 0);
  }

  private Command ofGroup(int group, int leader, int depth) {
    if (group == leader) {
      return of(leader, depth);
    }
    // The first of a pipeline may have ended.
    int parent = processes.stat(group).parent();
    return ofChildren(parent == 0 ? leader : parent, group, depth);
  }

  private Command ofChildren(int parent, int group, int depth) {
    List<Command> members = new ArrayList<>();
    for (int child : processes.children(parent)) {
      if (processes.stat(child).group() == group) {
        members.add(of(child, depth));
      }
    }
    List<Command> likely = new ArrayList<>(members);
    likely.removeIf(member -> members.size() > 1 && FILTERS.contains(member.name()));
    return likely.size() == 1
        ? likely.get(0)
        : new Command(0, "", processes.workingDirectory(parent));
  }

  private Command of(int pid, int depth) {
    String dir = processes.workingDirectory(pid);
    if (isMultiplexer.test(pid)) {
      return new Command(pid, "", "");
    }
    CommandName command = names.command(pid);
    String name = command.name();
    boolean nameless = SHELLS.contains(name) || RELAYS.contains(name) || name.equals(RINGER);
    boolean isScript = !nameless && SHELLS.contains(Text.lastPart(processes.executable(pid)));
    Command own = new Command(pid, nameless ? "" : name, dir);
    if (depth == MAX_DEPTH || name.equals(RINGER) || !(nameless || isScript || command.wrapped())) {
      return own;
    }
    Command inner =
        whatItRuns(pid, SHELLS.contains(name) || !(nameless || command.wrapped()), depth + 1);
    // A script is named for itself, unless all it does is show a multiplexer.
    boolean takesOver =
        (inner.pid() != 0 && isMultiplexer.test(inner.pid()))
            || nameless
            || (command.wrapped() && !inner.name().isEmpty());
    return takesOver
        ? new Command(inner.pid(), inner.name(), inner.dir().isEmpty() ? dir : inner.dir())
        : own;
  }

  /** A shell's background jobs do not count. */
  private Command whatItRuns(int pid, boolean isShell, int depth) {
    ProcessTable.Stat own = processes.stat(pid);
    if (isShell) {
      return ofChildren(pid, own.group(), depth);
    }
    List<Integer> children = processes.children(pid);
    if (children.size() != 1) {
      return Command.NONE;
    }
    ProcessTable.Stat child = processes.stat(children.get(0));
    // sudo gives what it runs a terminal of its own.
    return child.tty() == own.tty() || child.foreground() <= 0
        ? of(children.get(0), depth)
        : ofGroup(child.foreground(), child.session(), depth);
  }
}
