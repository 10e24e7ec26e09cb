package belfry.agent.identify.process;

import belfry.agent.bell.Tty;
import belfry.agent.bell.Typed;
import java.util.ArrayList;
import java.util.List;

/**
 * Facts about this machine's processes and the files that they run. Each answer is empty or 0 for a
 * process that has gone, or that we may not inspect. Any method may block.
 */
public interface ProcessTable {
  ProcessTable SYSTEM = system(new KernelTtyTimes());

  /**
   * Part of /proc/PID/stat.
   *
   * @param tty its controlling terminal's device number, or 0
   * @param foreground the process group in the foreground of that terminal
   * @param start when it started, in clock ticks since boot
   */
  record Stat(int parent, int group, int session, int tty, int foreground, long start) {
    public static final Stat GONE = new Stat(0, 0, 0, 0, 0, 0);

    public boolean isInForeground() {
      return group == foreground;
    }
  }

  List<Integer> all();

  Stat stat(int pid);

  /** Whether it knows other processes by the pids that we do, which one in a container may not. */
  boolean sharesOurPids(int pid);

  List<Integer> children(int pid);

  /**
   * The name that a process gives itself. That may be any text, even a secret, so it never goes
   * into a bell unchecked.
   */
  String name(int pid);

  /**
   * Its command line, starting with the program's name. A process may have replaced it with a
   * title.
   */
  List<String> arguments(int pid);

  /** A variable of the environment that it was started with. */
  String variable(int pid, String name);

  String workingDirectory(int pid);

  /** The path of the machine code that it runs. */
  String executable(int pid);

  /** The path with its symbolic links resolved; empty if there is no such file. */
  String realPath(String path);

  boolean isRegularFile(String path);

  boolean isExecutableFile(String path);

  /** The {@code #!} line of a script; empty for any other file. */
  String interpreterLine(String path);

  /** Whether a process started after that moment, and is known to have written nothing yet. */
  boolean isNewAndSilent(int pid, long sinceEpochMillis);

  TtyTimes ttyTimes();

  /** The first process of each tty that a process holds, as a terminal does, the oldest first. */
  default List<Integer> sessionsOf(int pid) {
    List<Integer> leaders = new ArrayList<>();
    for (int child : children(pid)) {
      Stat stat = stat(child);
      if (stat.session() == child && stat.tty() != 0) {
        leaders.add(child);
      }
    }
    return List.copyOf(leaders);
  }

  /** Whether anything may have been written to a process's tty since that moment. */
  default boolean mayHaveOutput(int pid, long sinceEpochMillis) {
    return ttyTimes().mayHaveOutput(new Tty(stat(pid).tty()), sinceEpochMillis);
  }

  /** Whether a key at a process's tty could have caused a BEL at that moment or later. */
  default Typed typedTo(int pid, long sinceEpochMillis) {
    return ttyTimes().typedTo(new Tty(stat(pid).tty()), sinceEpochMillis);
  }

  /** This machine's processes, with those times for their ttys. */
  static ProcessTable system(TtyTimes ttyTimes) {
    return new ProcFiles(ttyTimes);
  }
}
