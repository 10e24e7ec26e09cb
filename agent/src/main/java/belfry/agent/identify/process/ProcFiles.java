package belfry.agent.identify.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.common.Text;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** The process table as /proc gives it. */
final class ProcFiles implements ProcessTable {
  /** The kernel cuts a process's name at this length. */
  private static final int SHORT_NAME = 15;

  private static final int MAX_BYTES = 1 << 17;
  private static final int MAX_LINE_BYTES = 256;

  private final TtyTimes ttyTimes;

  ProcFiles(TtyTimes ttyTimes) {
    this.ttyTimes = ttyTimes;
  }

  @Override
  public List<Integer> all() {
    List<Integer> pids = new ArrayList<>();
    for (String entry : list("/proc")) {
      if (Character.isDigit(entry.charAt(0))) {
        pids.add(Integer.valueOf(entry));
      }
    }
    return pids;
  }

  @Override
  public Stat stat(int pid) {
    String line = read(pid, "stat");
    // The fields follow the name, which is in parentheses and may itself hold any character.
    String[] fields = line.substring(line.lastIndexOf(')') + 1).split(" ", 22);
    return fields.length < 22
        ? Stat.GONE
        : new Stat(
            Integer.parseInt(fields[2]),
            Integer.parseInt(fields[3]),
            Integer.parseInt(fields[4]),
            Integer.parseInt(fields[5]),
            Integer.parseInt(fields[6]),
            Long.parseLong(fields[20]));
  }

  @Override
  public List<Integer> children(int pid) {
    List<Integer> children = new ArrayList<>();
    for (String thread : list("/proc/" + pid + "/task")) {
      for (String child : read(pid, "task/" + thread + "/children").split(" ", -1)) {
        if (!child.isEmpty()) {
          children.add(Integer.valueOf(child));
        }
      }
    }
    return children;
  }

  @Override
  public String name(int pid) {
    String name = read(pid, "comm").strip();
    if (name.length() == SHORT_NAME) {
      for (String argument : arguments(pid)) {
        if (Text.lastPart(argument).startsWith(name)) {
          return Text.cut(Text.lastPart(argument));
        }
      }
    }
    return name;
  }

  @Override
  public List<String> arguments(int pid) {
    String all = read(pid, "cmdline");
    if (all.isEmpty()) {
      return List.of();
    }
    String words = all.endsWith("\0") ? all.substring(0, all.length() - 1) : all;
    return List.of(words.split("\0", -1));
  }

  @Override
  public String variable(int pid, String name) {
    String all = "\0" + read(pid, "environ") + "\0";
    int found = all.indexOf("\0" + name + "=");
    int start = found + name.length() + 2;
    return found < 0 ? "" : all.substring(start, all.indexOf('\0', start));
  }

  @Override
  public String workingDirectory(int pid) {
    return link(pid, "cwd");
  }

  @Override
  public boolean sharesOurPids(int pid) {
    try {
      return Files.isSameFile(Path.of("/proc/" + pid + "/ns/pid"), Path.of("/proc/self/ns/pid"));
    } catch (IOException unknown) {
      return false;
    }
  }

  @Override
  public String executable(int pid) {
    return link(pid, "exe");
  }

  @Override
  public String realPath(String path) {
    try {
      return Path.of(path).toRealPath().toString();
    } catch (IOException | InvalidPathException e) {
      return "";
    }
  }

  @Override
  public boolean isRegularFile(String path) {
    return new File(path).isFile();
  }

  @Override
  public boolean isExecutableFile(String path) {
    File file = new File(path);
    return file.isFile() && file.canExecute();
  }

  @Override
  public String interpreterLine(String path) {
    try (InputStream in = new FileInputStream(path)) {
      String start = new String(in.readNBytes(MAX_LINE_BYTES), UTF_8);
      return start.startsWith("#!") ? start.split("\n", 2)[0] : "";
    } catch (IOException e) {
      return "";
    }
  }

  @Override
  public boolean isNewAndSilent(int pid, long sinceEpochMillis) {
    return read(pid, "io").contains("\nwchar: 0\n") && startOf(stat(pid)) >= sinceEpochMillis;
  }

  @Override
  public TtyTimes ttyTimes() {
    return ttyTimes;
  }

  /**
   * When a process started, by the wall clock. /proc gives both the uptime and the start in
   * hundredths of a second.
   */
  private static long startOf(Stat stat) {
    long uptime = Long.parseLong(read("/proc/uptime").split(" ", 2)[0].replace(".", ""));
    return System.currentTimeMillis() - 10 * (uptime - stat.start());
  }

  private static String[] list(String directory) {
    return Objects.requireNonNullElse(new File(directory).list(), new String[0]);
  }

  /** The kernel adds " (deleted)" to a file that was removed or replaced, as by an upgrade. */
  private static String link(int pid, String name) {
    try {
      String target = Files.readSymbolicLink(Path.of("/proc/" + pid + "/" + name)).toString();
      return Text.cut(target.replace(" (deleted)", ""));
    } catch (IOException e) {
      return "";
    }
  }

  private static String read(int pid, String file) {
    return read("/proc/" + pid + "/" + file);
  }

  private static String read(String path) {
    try (InputStream in = new FileInputStream(path)) {
      byte[] bytes = new byte[Text.MAX_LENGTH];
      int length = in.readNBytes(bytes, 0, bytes.length);
      while (length == bytes.length && length < MAX_BYTES) {
        bytes = Arrays.copyOf(bytes, 4 * length);
        length += in.readNBytes(bytes, length, bytes.length - length);
      }
      return Text.decode(Arrays.copyOf(bytes, length));
    } catch (IOException e) {
      return "";
    }
  }
}
