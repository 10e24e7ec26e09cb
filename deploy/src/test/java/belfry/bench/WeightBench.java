package belfry.bench;

import belfry.rig.Await;
import belfry.rig.Rig;
import java.util.List;

/** How long bellctl takes, and how much room the agent does. */
final class WeightBench {
  private static final int RUNS = 15;

  private WeightBench() {}

  static void run() {
    Report.heading("bellctl against java -version, median of " + RUNS + "; and sizes");
    try (Rig rig = new Rig()) {
      rig.xbelld("-nodisplay", "-output", "null");
      Await.pace(2000);
      List<List<String>> commands =
          List.of(
              List.of(System.getProperty("java.home") + "/bin/java", "-version"),
              List.of("bellctl", "status"),
              List.of("bellctl", "--version"));
      List<Samples> times = commands.stream().map(command -> new Samples()).toList();
      for (int i = 0; i < commands.size() * RUNS; i++) {
        ProcessBuilder command = rig.builder(commands.get(i % commands.size()));
        long began = System.nanoTime();
        Rig.unchecked(() -> command.start().waitFor());
        times.get(i % commands.size()).addNanos(System.nanoTime() - began);
      }
      Report.line(
          "java -version %.0f ms, bellctl status %.0f, bellctl --version %.0f",
          times.get(0).median(), times.get(1).median(), times.get(2).median());
      Report.atMost("bellctl status", times.get(1).median() / times.get(0).median(), 5, "x");
      Report.atMost("bellctl --version", times.get(2).median() / times.get(0).median(), 4, "x");
      Report.atMost(
          "the agent's package", megabytes(rig, "stat -c %s \"$0\"/belfry-agent_*.deb"), 12, "MB");
      Report.atMost(
          "the tarball with Java, unpacked",
          megabytes(rig, "tar -xf \"$0\"/*-with-java.tgz && du -sb belfry-*"),
          90,
          "MB");
      Report.atMost(
          "the same, with the archives of a thin client",
          megabytes(
              rig,
              "rm -r belfry-*/lib/soundd && belfry-*/lib/make-archive belfry-*/lib >/dev/null 2>&1; du -sb belfry-*"),
          90,
          "MB");
    }
  }

  private static double megabytes(Rig rig, String script) {
    return Long.parseLong(
            rig.run("sh", "-c", script, Rig.DIST.getParent().toString()).split("\\s")[0])
        / 1e6;
  }
}
