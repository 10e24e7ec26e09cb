package belfry.agent.identify;

import belfry.agent.bell.Job;
import belfry.common.Text;
import belfry.common.bell.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The process that has a terminal's keyboard, and the name that a person would give it. */
record Foreground(int pid, String name, String dir) {
  static final Foreground NONE = new Foreground(0, "", "");

  private static final int MAX_DEPTH = 8;
  private static final Set<String> SHELLS =
      Set.of(
          "sh", "bash", "dash", "zsh", "fish", "ksh", "mksh", "csh", "tcsh", "ash", "nu", "elvish",
          "xonsh");
  private static final Set<String> WRAPPERS =
      Set.of(
          "sudo",
          "doas",
          "su",
          "login",
          "env",
          "nice",
          "nohup",
          "timeout",
          "time",
          "strace",
          "script",
          "belfry-ring");

  /** These hold windows of their own, and cannot be asked which one rang. */
  private static final Set<String> MULTIPLEXERS =
      Set.of("screen", "zellij", "dtach", "abduco", "dvtm");

  private static final Pattern INTERPRETER =
      Pattern.compile("(python|pypy|perl|ruby|node|nodejs|php|lua|tclsh|guile)[\\d.]*");
  private static final Pattern TAKES_CODE =
      Pattern.compile("-[a-zA-Z]*[cE]|--(command|eval|print).*");
  private static final Set<String> TAKES_VALUE =
      Set.of(
          "-o",
          "+o",
          "-O",
          "+O",
          "-W",
          "-X",
          "-I",
          "-C",
          "-r",
          "--rcfile",
          "--init-file",
          "--init-command",
          "--require");

  /**
   * {@code window} is the terminal's X window, or 0. None if its tabs or windows cannot be told
   * apart.
   */
  static Foreground ofTerminal(int terminal, int window) {
    List<Integer> sessions = new ArrayList<>();
    for (int child : Processes.children(terminal)) {
      Processes.Stat stat = Processes.stat(child);
      if (stat.session() == child && stat.terminal() != 0 && mayBeIn(window, child, terminal)) {
        sessions.add(child);
      }
    }
    return sessions.size() == 1 ? ofSession(sessions.get(0)) : NONE;
  }

  /** A shell at its prompt has a directory and no name. */
  static Foreground ofSession(int leader) {
    String dir = "";
    int pid = Processes.stat(leader).foreground();
    for (int depth = 0; pid > 0 && depth < MAX_DEPTH; depth++) {
      String own = Processes.workingDirectory(pid);
      dir = own.isEmpty() ? dir : own;
      String name = Processes.name(pid);
      if (MULTIPLEXERS.contains(name)) {
        return NONE;
      }
      boolean shell = SHELLS.contains(name);
      String script =
          shell || INTERPRETER.matcher(name).matches()
              ? scriptOf(Processes.arguments(pid), shell)
              : "";
      String called = script.isEmpty() && !shell ? name : script;
      if (!called.isEmpty() && !WRAPPERS.contains(called)) {
        return new Foreground(pid, called, dir);
      }
      pid = whatItRuns(pid, shell);
    }
    return new Foreground(0, "", dir);
  }

  /** A terminal that serves many windows tells each child its own, in WINDOWID. */
  private static boolean mayBeIn(int window, int child, int terminal) {
    String told = window == 0 ? "" : Processes.variable(child, "WINDOWID");
    return told.isEmpty()
        || told.equals(Integer.toString(window))
        || told.equals(Processes.variable(terminal, "WINDOWID"));
  }

  /** 0 if it is not exactly one process. A shell's background jobs do not count. */
  private static int whatItRuns(int pid, boolean shell) {
    Processes.Stat parent = Processes.stat(pid);
    List<Integer> children = Processes.children(pid);
    children.removeIf(child -> shell && Processes.stat(child).group() != parent.group());
    if (children.size() != 1) {
      return 0;
    }
    Processes.Stat child = Processes.stat(children.get(0));
    // sudo gives what it runs a terminal of its own.
    return child.terminal() == parent.terminal() || child.foreground() <= 0
        ? children.get(0)
        : child.foreground();
  }

  /**
   * The first word that is no option; empty if the program's text is on the command line, which may
   * hold secrets.
   */
  private static String scriptOf(List<String> arguments, boolean shell) {
    for (int i = 1; i < arguments.size(); i++) {
      String word = arguments.get(i);
      if (TAKES_CODE.matcher(word).matches()
          || word.equals("-")
          || (shell ? word.matches("-[a-z]*[sc][a-z]*") : word.matches("-[a-zA-Z]*[ep].*"))) {
        return "";
      }
      if (TAKES_VALUE.contains(word)) {
        i++;
      } else if (!word.startsWith("-") && !word.startsWith("+")) {
        // A word that is no plain path may be the value of an option that we do not know.
        return word.matches("[\\p{L}\\p{N} ./_@+-]+") ? Text.cut(Text.lastPart(word)) : "";
      }
    }
    return "";
  }

  Job asJob() {
    return new Job(
        name,
        Kind.NONE,
        dir,
        name.equals("ssh") ? ("ssh " + sshHost(Processes.arguments(pid))).strip() : "",
        Optional.empty());
  }

  private static String sshHost(List<String> arguments) {
    for (int i = 1; i < arguments.size(); i++) {
      String word = arguments.get(i);
      if (!word.startsWith("-")) {
        return Text.cut(word.replaceFirst("^ssh://", "").replaceFirst("^.*@", ""));
      }
      i += word.matches("-[46AaCfGgKkMNnqsTtVvXxYy]*[BbcDEeFIiJLlmOoPpQRSWw]") ? 1 : 0;
    }
    return "";
  }
}
