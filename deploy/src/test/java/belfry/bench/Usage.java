package belfry.bench;

import belfry.rig.Rig;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/** What the kernel says of a process. */
record Usage(long pid) {
  double residentMib() {
    return field(Path.of("/proc/" + pid + "/status"), "VmRSS") / 1024.0;
  }

  double privateMib() {
    return field(Path.of("/proc/" + pid + "/status"), "RssAnon") / 1024.0;
  }

  /** The totals, and where the resident memory is. */
  String memory() {
    Map<String, Double> parts = new TreeMap<>();
    String part = "";
    for (String line :
        Rig.unchecked(() -> Files.readAllLines(Path.of("/proc/" + pid + "/smaps")))) {
      String[] words = line.split(" +");
      if (!words[0].endsWith(":")) {
        part = partOf(words[1], words.length > 5 ? words[5] : "");
      } else if (words[0].equals("Rss:")) {
        parts.merge(part, Long.parseLong(words[1]) / 1024.0, Double::sum);
      }
    }
    StringJoiner text = new StringJoiner(", ");
    parts.forEach((name, mib) -> text.add(String.format(Locale.ROOT, "%s %.1f", name, mib)));
    return String.format(
        Locale.ROOT,
        "%.1f MiB resident, %.1f private, %d threads: %s",
        residentMib(),
        privateMib(),
        threads(),
        text);
  }

  private static String partOf(String permissions, String file) {
    if (file.endsWith(".jsa")) {
      return "class-data archive";
    } else if (file.startsWith("/")) {
      return "libraries and other files";
    } else if (file.equals("[heap]")) {
      return "malloc";
    }
    return permissions.startsWith("rwx") ? "compiled code" : "heap, stacks and the rest";
  }

  long threads() {
    return field(Path.of("/proc/" + pid + "/status"), "Threads");
  }

  int descriptors() {
    return new File("/proc/" + pid + "/fd").list().length;
  }

  double cpuSeconds() {
    return ProcessHandle.of(pid).orElseThrow().info().totalCpuDuration().orElseThrow().toMillis()
        / 1000.0;
  }

  /** Each thread's context switches so far. */
  Map<String, Long> switches() {
    Map<String, Long> byThread = new HashMap<>();
    for (File task : new File("/proc/" + pid + "/task").listFiles()) {
      Path status = task.toPath().resolve("status");
      byThread.put(
          task.getName(),
          field(status, "voluntary_ctxt_switches") + field(status, "nonvoluntary_ctxt_switches"));
    }
    return byThread;
  }

  long switchesSince(Map<String, Long> before) {
    return switches().entrySet().stream()
        .mapToLong(thread -> thread.getValue() - before.getOrDefault(thread.getKey(), 0L))
        .sum();
  }

  private static long field(Path status, String name) {
    return Rig.unchecked(() -> Files.readAllLines(status)).stream()
        .filter(line -> line.startsWith(name + ":"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }
}
