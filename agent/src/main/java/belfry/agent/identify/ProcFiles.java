package belfry.agent.identify;

import belfry.common.Text;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Facts about local processes, from /proc. They are empty for one that is gone. */
public final class Processes {
  /** The kernel cuts a process's name at this length. */
  private static final int SHORT_NAME = 15;

  private static final int MAX_BYTES = 1 << 17;

  /** Part of /proc/PID/stat. {@code foreground} is the process group that has its terminal. */
  public record Stat(int group, int session, int terminal, int foreground, long start) {
    static final Stat GONE = new Stat(0, 0, 0, 0, 0);
  }

  private Processes() {}

  public static Stat stat(int pid) {
    String line = read(pid, "stat");
    String[] fields = line.substring(line.lastIndexOf(')') + 1).split(" ", 22);
    return fields.length < 22
        ? Stat.GONE
        : new Stat(
            Integer.parseInt(fields[3]),
            Integer.parseInt(fields[4]),
            Integer.parseInt(fields[5]),
            Integer.parseInt(fields[6]),
            Long.parseLong(fields[20]));
  }

  static List<Integer> children(int pid) {
    String[] threads = new File("/proc/" + pid + "/task").list();
    List<Integer> children = new ArrayList<>();
    for (String thread : threads == null ? new String[0] : threads) {
      for (String child : read(pid, "task/" + thread + "/children").split(" ", -1)) {
        if (!child.isEmpty()) {
          children.add(Integer.valueOf(child));
        }
      }
    }
    return children;
  }

  static String workingDirectory(int pid) {
    try {
      return Text.cut(Files.readSymbolicLink(Path.of("/proc/" + pid + "/cwd")).toString());
    } catch (IOException e) {
      return "";
    }
  }

  public static List<Integer> all() {
    String[] entries = new File("/proc").list();
    List<Integer> pids = new ArrayList<>();
    for (String entry : entries == null ? new String[0] : entries) {
      if (Character.isDigit(entry.charAt(0))) {
        pids.add(Integer.valueOf(entry));
      }
    }
    return pids;
  }

  public static String name(int pid) {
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

  /** The program's own name is the first. */
  public static List<String> arguments(int pid) {
    return strings(read(pid, "cmdline"));
  }

  /** A variable of the environment that it was started with. */
  public static String variable(int pid, String name) {
    for (String entry : strings(read(pid, "environ"))) {
      if (entry.startsWith(name + "=")) {
        return entry.substring(name.length() + 1);
      }
    }
    return "";
  }

  private static List<String> strings(String ended) {
    return ended.isEmpty()
        ? List.of()
        : List.of(
            ended.substring(0, ended.length() - (ended.endsWith("\0") ? 1 : 0)).split("\0", -1));
  }

  static String read(int pid, String file) {
    try (InputStream in = new FileInputStream("/proc/" + pid + "/" + file)) {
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
