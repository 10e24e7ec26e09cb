package belfry.agent.identify.name;

import belfry.agent.identify.process.ProcessTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * Finds the one command that a user would say a shell's job is running. It looks through shells and
 * wrappers, and sets aside the filters of a pipeline. If several commands remain, the job has no
 * name. It blocks.
 */
public final class Foreground {
  /** A command and its working directory. A shell at its prompt has a directory but no name. */
  public record Command(int pid, String name, String dir) {
    static final Command NONE = new Command(0, "", "");
  }

  private static final Set<String> RELAYS =
      Set.of("sudo", "doas", "su", "runuser", "login", "script");

  private static final int MAX_DEPTH = 8;

  /** A build may have hundreds of processes, and a bell must not wait while each is read. */
  private static final int MAX_SEARCHED = 12;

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

  public Foreground(ProcessTable processes, IntPredicate isMultiplexer) {
    this.processes = processes;
    this.isMultiplexer = isMultiplexer;
    names = new ProcessNames(processes);
  }

  /** Whether a program of that name only runs another and copies its input and output. */
  public static boolean isRelay(String name) {
    return RELAYS.contains(name);
  }

  /** The command in the foreground of the tty whose first process is {@code leader}. */
  public Command ofSession(int leader) {
    return ofGroup(processes.stat(leader).foreground(), leader, 0);
  }

  /** The command of the job that a process is part of, even if that is in the background. */
  public Command around(int pid) {
    ProcessTable.Stat stat = processes.stat(pid);
    return likeliest(membersOf(stat.group(), stat.session()), stat.session(), 0);
  }

  private List<Integer> membersOf(int group, int leader) {
    if (group == leader) {
      return List.of(leader);
    }
    // A group is named for the first command of its pipeline, which may have ended. The others are
    // then found among the shell's children.
    int parent = processes.stat(group).parent();
    return childrenIn(group, parent == 0 ? leader : parent);
  }

  private Command ofGroup(int group, int leader, int depth) {
    List<Integer> members = membersOf(group, leader);
    int multiplexer = multiplexerAmong(members, group);
    return multiplexer == 0 ? likeliest(members, leader, depth) : new Command(multiplexer, "", "");
  }

  /**
   * The pid of a multiplexer's client anywhere in the job, or 0. The client is what draws on the
   * terminal, so it counts and the script that started it does not.
   */
  private int multiplexerAmong(List<Integer> members, int group) {
    List<Integer> job = new ArrayList<>(members);
    for (int i = 0; i < job.size() && i < MAX_SEARCHED; i++) {
      if (isMultiplexer.test(job.get(i))) {
        return job.get(i);
      }
      job.addAll(childrenIn(group, job.get(i)));
    }
    return 0;
  }

  private List<Integer> childrenIn(int group, int parent) {
    List<Integer> children = new ArrayList<>(processes.children(parent));
    children.removeIf(child -> processes.stat(child).group() != group);
    return children;
  }

  /**
   * The one command among a shell's children. If there is not exactly one, only the shell's
   * directory is known.
   */
  private Command likeliest(List<Integer> members, int shell, int depth) {
    List<Command> likely = new ArrayList<>();
    if (members.size() <= MAX_SEARCHED) {
      members.forEach(member -> likely.add(of(member, depth)));
    }
    likely.removeIf(command -> members.size() > 1 && FILTERS.contains(command.name()));
    return likely.size() == 1
        ? likely.get(0)
        : new Command(0, "", processes.workingDirectory(shell));
  }

  private Command of(int pid, int depth) {
    CommandName command = names.command(pid);
    String name = command.name();
    boolean nameless = SHELLS.contains(name) || RELAYS.contains(name) || name.equals(RINGER);
    Command own = new Command(pid, nameless ? "" : name, processes.workingDirectory(pid));
    if (depth == MAX_DEPTH || name.equals(RINGER) || !(nameless || command.wrapped())) {
      return own;
    }
    // Of a shell's children, only those in its own group count. The others are background jobs.
    Command inner =
        SHELLS.contains(name) && !command.wrapped()
            ? likeliest(childrenIn(processes.stat(pid).group(), pid), pid, depth + 1)
            : onlyChildOf(pid, depth + 1);
    // The name from a wrapper's command line is preferred to its child's. The child may be root's,
    // and we cannot check whether a title of root's is true.
    boolean needsInnerName = nameless || (Launcher.isWrapper(name) && !inner.name().isEmpty());
    String dir = inner.dir().isEmpty() ? own.dir() : inner.dir();
    if (dir.isEmpty() && !nameless) {
      // We cannot read the directory of root's process, so we use that of the shell above it.
      dir = processes.workingDirectory(processes.stat(pid).parent());
    }
    return new Command(
        inner.pid() == 0 ? pid : inner.pid(), needsInnerName ? inner.name() : name, dir);
  }

  private Command onlyChildOf(int pid, int depth) {
    List<Integer> children = processes.children(pid);
    if (children.size() != 1) {
      return Command.NONE;
    }
    ProcessTable.Stat child = processes.stat(children.get(0));
    // sudo may run its command on a new tty, and the command is then in the foreground of that one.
    return child.foreground() <= 0 || child.foreground() == processes.stat(pid).group()
        ? of(children.get(0), depth)
        : ofGroup(child.foreground(), child.session(), depth);
  }
}
