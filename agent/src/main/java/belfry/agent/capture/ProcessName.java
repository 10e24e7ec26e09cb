package belfry.agent.capture;

import belfry.common.Text;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** A local process's name, as /proc gives it. */
public final class ProcessName {
  /** The kernel cuts a process's name at this length. */
  private static final int SHORT_NAME = 15;

  private ProcessName() {}

  /** Empty if the process is gone. */
  public static String of(int pid) {
    String name = read(pid, "comm").strip();
    if (name.length() == SHORT_NAME) {
      for (String argument : read(pid, "cmdline").split("\0", -1)) {
        String full = argument.substring(argument.lastIndexOf('/') + 1);
        if (full.startsWith(name)) {
          return full;
        }
      }
    }
    return name;
  }

  private static String read(int pid, String file) {
    try (InputStream in = new FileInputStream("/proc/" + pid + "/" + file)) {
      byte[] bytes = new byte[Text.MAX_LENGTH];
      return Text.decode(Arrays.copyOf(bytes, Math.max(0, in.read(bytes))));
    } catch (IOException e) {
      return "";
    }
  }
}
