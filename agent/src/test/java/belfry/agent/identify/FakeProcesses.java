package belfry.agent.identify;

import belfry.agent.bell.Tty;
import belfry.agent.bell.Typed;
import belfry.agent.identify.process.ProcessTable;
import belfry.agent.identify.process.TtyTimes;
import belfry.common.Text;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/**
 * A process table that a test builds. Every program is a file in /bin, unless it is given a path.
 */
public final class FakeProcesses implements ProcessTable, TtyTimes {
  /** One process. A new one has its parent's environment, directory, session and group. */
  public final class Fake {
    public final int pid = 100 + all.size();
    final Map<String, String> environment = new HashMap<>(Map.of("PATH", "/bin", "DISPLAY", ":1"));
    public List<String> arguments;
    String name;
    public String executable;
    String dir = "/work";
    int parent = 1;
    public int group = pid;
    int session = pid;
    int tty;
    boolean newAndSilent;

    private Fake(String line) {
      arguments = List.of(line.split(" "));
      name = Text.lastPart(arguments.get(0));
      executable = line.startsWith("/") ? arguments.get(0) : "/bin/" + name;
      programs.add(executable);
      all.put(pid, this);
    }

    public Fake child(String line) {
      Fake child = new Fake(line);
      child.environment.putAll(environment);
      child.dir = dir;
      child.parent = pid;
      child.group = group;
      child.session = session;
      child.tty = tty;
      return child;
    }

    /** As a shell starts a command. */
    public Fake job(String line) {
      Fake child = child(line);
      child.group = child.pid;
      foreground.put(tty, child.pid);
      return child;
    }

    /** As a terminal starts a shell. */
    public Fake onNewTty(String line) {
      Fake child = child(line).detached();
      child.tty = child.pid;
      foreground.put(child.tty, child.pid);
      return child;
    }

    public Fake detached() {
      session = pid;
      group = pid;
      tty = 0;
      return this;
    }

    public Fake orphaned() {
      parent = 1;
      return this;
    }

    public Fake with(String variable, Object value) {
      environment.put(variable, value.toString());
      return this;
    }

    public Fake in(String directory) {
      dir = directory;
      return this;
    }

    public Fake called(String newName) {
      name = newName;
      return this;
    }

    public Fake titled(String title) {
      arguments = List.of(title, "", "");
      return called(title.substring(0, Math.min(15, title.length())));
    }

    /** As one of root's is. */
    public Fake closed() {
      environment.clear();
      executable = "";
      return in("");
    }

    public Fake silent() {
      silentTtys.add(tty);
      return this;
    }

    public Fake busy() {
      busyTtys.add(tty);
      return this;
    }

    public Fake typed(Typed how) {
      typedTtys.put(tty, how);
      return this;
    }

    public void end() {
      all.put(pid, null);
    }
  }

  public final Set<String> programs = new HashSet<>();

  /** Each file's first line. */
  final Map<String, String> files = new HashMap<>();

  public final Map<String, String> links = new HashMap<>();

  private final Map<Integer, Fake> all = new LinkedHashMap<>();
  private final Map<Integer, Integer> foreground = new HashMap<>();
  private final Set<Integer> silentTtys = new HashSet<>();
  private final Set<Integer> busyTtys = new HashSet<>();

  private final Map<Integer, Typed> typedTtys = new HashMap<>();

  public Fake start(String line) {
    return new Fake(line);
  }

  public void addScript(String path, String firstLine) {
    programs.add(path);
    files.put(path, firstLine);
  }

  @Override
  public List<Integer> all() {
    return all.values().stream().filter(Objects::nonNull).map(process -> process.pid).toList();
  }

  @Override
  public Stat stat(int pid) {
    return ask(
        pid,
        it ->
            new Stat(
                it.parent, it.group, it.session, it.tty, foreground.getOrDefault(it.tty, -1), pid),
        Stat.GONE);
  }

  @Override
  public List<Integer> children(int pid) {
    return all().stream().filter(child -> stat(child).parent() == pid).toList();
  }

  @Override
  public String name(int pid) {
    return ask(pid, it -> it.name, "");
  }

  @Override
  public List<String> arguments(int pid) {
    return ask(pid, it -> it.arguments, List.of());
  }

  @Override
  public String variable(int pid, String name) {
    return ask(pid, it -> it.environment.getOrDefault(name, ""), "");
  }

  @Override
  public String workingDirectory(int pid) {
    return ask(pid, it -> it.dir, "");
  }

  @Override
  public boolean sharesOurPids(int pid) {
    return true;
  }

  @Override
  public String executable(int pid) {
    return ask(pid, it -> it.executable, "");
  }

  @Override
  public String realPath(String path) {
    String plain = Path.of(path).normalize().toString();
    String real = links.getOrDefault(plain, plain);
    return programs.contains(real) || files.containsKey(real) || real.equals("/work") ? real : "";
  }

  @Override
  public boolean isRegularFile(String path) {
    return isExecutableFile(path) || files.containsKey(realPath(path));
  }

  @Override
  public boolean isExecutableFile(String path) {
    return programs.contains(realPath(path));
  }

  @Override
  public String interpreterLine(String path) {
    return files.getOrDefault(realPath(path), "");
  }

  @Override
  public boolean isNewAndSilent(int pid, long sinceEpochMillis) {
    return ask(pid, it -> it.newAndSilent, false);
  }

  @Override
  public TtyTimes ttyTimes() {
    return this;
  }

  @Override
  public boolean mayHaveOutput(Tty tty, long since) {
    return !silentTtys.contains(tty.device());
  }

  @Override
  public boolean wasBusyBefore(Tty tty, long since) {
    return busyTtys.contains(tty.device());
  }

  @Override
  public Typed typedTo(Tty tty, long since) {
    return typedTtys.getOrDefault(tty.device(), Typed.NO);
  }

  private <T> T ask(int pid, Function<Fake, T> question, T ifGone) {
    return all.get(pid) == null ? ifGone : question.apply(all.get(pid));
  }
}
