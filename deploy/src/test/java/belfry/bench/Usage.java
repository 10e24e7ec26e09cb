package belfry.bench;

import belfry.rig.Rig;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** What the kernel says of a process. */
record Usage(long pid) {
  double residentMib() {
    return field(Path.of("/proc/" + pid + "/status"), "VmRSS") / 1024.0;
  }

  double privateMib() {
    return field(Path.of("/proc/" + pid + "/status"), "RssAnon") / 1024.0;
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
