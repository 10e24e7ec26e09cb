package belfry.agent.identify.name;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Names a process for what it runs.
 *
 * <p>A process can write any title over its name and its command line, and npm and Perl put their
 * arguments there. So those are believed only where they lead to the file that is running.
 */
public final class ProcessNames {
  /** Where sudo finds programs that a user's own PATH may lack. */
  private static final String SYSTEM_PATH =
      "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

  /** Words that no shell would change. */
  private static final String PLAIN_COMMAND = "([\\w./][\\w ./@:=,+-]*)";

  private static final Pattern TERMINALS_ORDER =
      Pattern.compile("(?>.*? -e (?:\\S*sh -c )?)" + PLAIN_COMMAND);
  private static final Pattern SHELLS_ORDER = Pattern.compile("\\S*sh -c " + PLAIN_COMMAND);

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

  /** Sees through interpreters and launchers. The name is empty if nothing is sure. */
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
    return words.isEmpty()
        ? ""
        : called.equals(CommandName.of(words, files).name()) ? called : Text.lastPart(words.get(0));
  }

  /** Where a title has taken its place, as much of its start as is sure. */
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
    List<String> titleWords = List.of(first.split(" ", 3));
    for (String candidate : List.of(startedAs(pid), titleWords.get(0))) {
      if (leadsTo(running, candidate, files)) {
        boolean hasVerb =
            Launcher.of(Text.lastPart(candidate), titleWords).filter(Launcher::hasVerb).isPresent();
        if (!Launcher.isInterpreter(Text.lastPart(candidate))) {
          return hasVerb ? List.of(candidate, titleWords.get(1)) : List.of(candidate);
        }
      }
    }
    String script = scriptCalled(titleWords.get(0), running, files);
    return !script.isEmpty() ? List.of(script) : running.isEmpty() ? List.of() : List.of(running);
  }

  /** The one plain command that its parent was told to run, as by xterm -e or sh -c; or none. */
  private List<String> orderedByParent(int pid) {
    int parent = processes.stat(pid).parent();
    Pattern form = TerminalNames.includes(processes.name(parent)) ? TERMINALS_ORDER : SHELLS_ORDER;
    Matcher order = form.matcher(String.join(" ", processes.arguments(parent)));
    return order.matches() ? List.of(order.group(1).split(" +", -1)) : List.of();
  }

  /** A script that is on no PATH often takes its own name for a title. Empty if none is found. */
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

  /** An interpreter runs under any title that its script likes, so it is checked the closest. */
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

  /** bash and zsh put each command's path in {@code $_}, which its own children then inherit. */
  private String startedAs(int pid) {
    String path = processes.variable(pid, "_");
    return path.equals(processes.variable(processes.stat(pid).parent(), "_")) ? "" : path;
  }

  /** The files that a process's words stand for. */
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

    /** Its path, or empty. */
    String file(String word) {
      Predicate<String> exists = path -> !processes.realPath(path).isEmpty();
      String here = find(word, List.of(processes.workingDirectory(pid)), exists);
      return here.isEmpty() ? find(word, startDirectories(), exists) : here;
    }

    /** Its path, or empty. */
    String program(String word) {
      return find(
          word,
          word.contains("/")
              ? startDirectories()
              : List.of((processes.variable(pid, "PATH") + ":" + SYSTEM_PATH).split(":", -1)),
          processes::isExecutableFile);
    }

    /**
     * It may have changed its directory since, and root's is closed to us where sudo's caller's is
     * not.
     */
    private List<String> startDirectories() {
      ProcessTable.Stat stat = processes.stat(pid);
      List<String> directories =
          new ArrayList<>(List.of(processes.workingDirectory(pid), processes.variable(pid, "PWD")));
      for (int up = 0, above = stat.parent();
          up < 4;
          up++, above = processes.stat(above).parent()) {
        String directory = processes.workingDirectory(above);
        if (!directory.isEmpty()) {
          directories.add(directory);
          break;
        }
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
