package belfry.agent.identify.name;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Names a process after the file that it runs. It blocks.
 *
 * <p>A process can replace its name and its command line with any title, and npm and Perl put their
 * arguments there. An argument may be a secret. So a command line is believed only where it leads
 * to the file that is really running.
 *
 * <p>One table, launchers.txt, tells both the agent and belfry-ring how to see through sudo,
 * python3 and the like. Both are tested against the cases in names.txt.
 */
public final class ProcessNames {
  /** Where sudo finds programs that a user's own PATH may lack. */
  private static final String SYSTEM_PATH =
      "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

  /**
   * A command with no quotes, variables or operators, so that a shell would run it as it stands.
   */
  private static final String PLAIN_COMMAND = "([\\w./][\\w ./@:=,+-]*)";

  private static final Pattern TERMINAL_WITH_COMMAND =
      Pattern.compile("(?>.*? -e (?:\\S*sh -c )?)" + PLAIN_COMMAND);
  private static final Pattern SHELL_WITH_COMMAND = Pattern.compile("\\S*sh -c " + PLAIN_COMMAND);

  private static final int MAX_ANCESTORS = 4;

  private final ProcessTable processes;

  public ProcessNames(ProcessTable processes) {
    this.processes = processes;
  }

  /** Such as {@code python} for {@code python3.11}. */
  public static String withoutVersion(String name) {
    int end = name.length();
    while (end > 0 && "0123456789.".indexOf(name.charAt(end - 1)) >= 0) {
      end--;
    }
    return name.substring(0, end);
  }

  /**
   * The name of a process's command, seen through interpreters and launchers. It is empty if
   * nothing is sure.
   */
  CommandName command(int pid) {
    FilesOf files = new FilesOf(pid);
    List<String> words = commandLine(pid, files);
    return words.isEmpty() ? new CommandName("", false) : CommandName.of(words, files);
  }

  /** The program or script that was started, as the kernel would name it. */
  public String program(int pid) {
    String called = processes.name(pid);
    if (!called.isEmpty() && called.equals(Text.lastPart(processes.executable(pid)))) {
      return called;
    }
    FilesOf files = new FilesOf(pid);
    List<String> words = commandLine(pid, files);
    if (words.isEmpty()) {
      return "";
    }
    return called.equals(CommandName.of(words, files).name())
        ? called
        : Text.lastPart(words.get(0));
  }

  /**
   * A process's command line. If a title has replaced it, this is as much of its start as can be
   * confirmed from elsewhere.
   */
  private List<String> commandLine(int pid, FilesOf files) {
    List<String> words = new ArrayList<>(processes.arguments(pid));
    String running = processes.executable(pid);
    String title = words.isEmpty() ? processes.name(pid) : words.get(0);
    // A login shell has a dash before its name.
    String first = title.startsWith("-") ? title.substring(1) : title;
    if (!words.isEmpty() && isNameOf(running, first, files)) {
      words.set(0, first);
      return words;
    }
    List<String> ordered = orderedByParent(pid);
    if (!ordered.isEmpty() && leadsTo(running, ordered.get(0), files)) {
      return ordered;
    }
    return fromTitle(pid, List.of(first.split(" ", 3)), running, files);
  }

  /** Finds the script behind a title. Failing that, the name is that of the running file. */
  private List<String> fromTitle(int pid, List<String> title, String running, FilesOf files) {
    for (String candidate : List.of(startedAs(pid), title.get(0))) {
      String name = Text.lastPart(candidate);
      if (leadsTo(running, candidate, files) && !Launcher.isInterpreter(name)) {
        // A launcher's verb, as in "npm exec", is a word from our table and so is safe to keep.
        boolean hasVerb = Launcher.of(name, title).filter(Launcher::hasVerb).isPresent();
        return hasVerb ? List.of(candidate, title.get(1)) : List.of(candidate);
      }
    }
    String script = scriptCalled(title.get(0), running, files);
    if (!script.isEmpty()) {
      return List.of(script);
    }
    return running.isEmpty() ? List.of() : List.of(running);
  }

  /**
   * The command that its parent was told to run, as by xterm -e or sh -c. Empty unless that is one
   * plain command.
   */
  private List<String> orderedByParent(int pid) {
    int parent = processes.stat(pid).parent();
    Pattern form =
        TerminalNames.includes(processes.name(parent)) ? TERMINAL_WITH_COMMAND : SHELL_WITH_COMMAND;
    Matcher order = form.matcher(String.join(" ", processes.arguments(parent)));
    return order.matches() ? List.of(order.group(1).split(" +", -1)) : List.of();
  }

  /**
   * A script often uses its own name as its title. This looks for such a script in the process's
   * directories, and returns its name or nothing.
   */
  private String scriptCalled(String title, String running, FilesOf files) {
    for (String name : List.of(title + ".js", title + ".mjs", title)) {
      String file = title.isEmpty() ? "" : files.file(name);
      boolean isForNode = name.endsWith("js") && Text.lastPart(running).startsWith("node");
      if (!file.isEmpty() && (isForNode || isScriptFor(running, file))) {
        return name;
      }
    }
    return "";
  }

  private boolean leadsTo(String running, String word, FilesOf files) {
    return isNameOf(running, word, files) || isScriptFor(running, files.program(word));
  }

  /**
   * Whether a word names the running file. Any script can give its interpreter the title of another
   * program, so for an interpreter the word must resolve to that very file.
   */
  private boolean isNameOf(String running, String word, FilesOf files) {
    if (!running.isEmpty() && Text.lastPart(running).equals(Text.lastPart(word))) {
      return !word.contains(" ") || word.equals(running);
    }
    String file = files.program(word);
    return !file.isEmpty()
        && (!Launcher.isInterpreter(Text.lastPart(running))
            || processes.realPath(file).equals(running));
  }

  private boolean isScriptFor(String running, String file) {
    String interpreter = withoutVersion(Text.lastPart(running)).replace("nodejs", "node");
    return !file.isEmpty()
        && !interpreter.isEmpty()
        && processes.interpreterLine(file).contains(interpreter);
  }

  /**
   * bash and zsh put each command's path in {@code $_}. If the parent has the same value, it was
   * only inherited, and is about some other command.
   */
  private String startedAs(int pid) {
    String path = processes.variable(pid, "_");
    return path.equals(processes.variable(processes.stat(pid).parent(), "_")) ? "" : path;
  }

  /** Finds the files that the words of one process's command line refer to. */
  private final class FilesOf implements CommandName.Files {
    private final int pid;

    FilesOf(int pid) {
      this.pid = pid;
    }

    @Override
    public boolean hasProgram(String word) {
      return !program(word).isEmpty();
    }

    @Override
    public boolean hasFile(String word) {
      return !file(word).isEmpty();
    }

    /** The path of a regular file of that name, or empty. */
    String file(String word) {
      Predicate<String> exists = processes::isRegularFile;
      String here = find(word, List.of(processes.workingDirectory(pid)), exists);
      return here.isEmpty() ? find(word, startDirectories(), exists) : here;
    }

    /** The path of the executable that a shell would run for that word, or empty. */
    String program(String word) {
      if (word.contains("/")) {
        return find(word, startDirectories(), processes::isExecutableFile);
      }
      String path = processes.variable(pid, "PATH") + ":" + SYSTEM_PATH;
      return find(word, List.of(path.split(":", -1)), processes::isExecutableFile);
    }

    /**
     * The directories that the process may have been started in, since it may have moved. We cannot
     * read those of root's processes, so the nearest ancestor that we can read is included.
     */
    private List<String> startDirectories() {
      List<String> directories =
          new ArrayList<>(List.of(processes.workingDirectory(pid), processes.variable(pid, "PWD")));
      int above = processes.stat(pid).parent();
      for (int i = 0; i < MAX_ANCESTORS; i++) {
        String directory = processes.workingDirectory(above);
        if (!directory.isEmpty()) {
          directories.add(directory);
          break;
        }
        above = processes.stat(above).parent();
      }
      return directories;
    }

    private String find(String word, List<String> directories, Predicate<String> suits) {
      for (String directory : word.startsWith("/") ? List.of("/") : directories) {
        if (!word.isEmpty() && directory.startsWith("/") && suits.test(directory + "/" + word)) {
          return directory + "/" + word;
        }
      }
      return "";
    }
  }
}
