package belfry.bench;

import belfry.rig.Rig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The benchmark. Its arguments name the parts to run; none means all. */
public final class Bench {
  // Columns of /proc/stat.
  private static final int USER = 0;
  private static final int NICE = 1;
  private static final int SYSTEM = 2;
  private static final int STEAL = 7;

  private Bench() {}

  public static void main(String[] arguments) {
    Map<String, Runnable> parts = new LinkedHashMap<>();
    parts.put("pulseaudio", () -> DelayBench.run(DelayBench.Sink.RECORDED));
    parts.put("resting", () -> DelayBench.run(DelayBench.Sink.RESTING));
    parts.put("pipewire", () -> DelayBench.run(DelayBench.Sink.PIPEWIRE));
    parts.put("script", DelayBench::script);
    parts.put("terminal", TerminalBench::run);
    parts.put("hook", HookBench::run);
    parts.put("coding-agent", CodingAgentBench::run);
    parts.put("focus", FocusBench::run);
    parts.put("page", PageBench::run);
    parts.put("start", ColdBench::start);
    parts.put("first", ColdBench::firstBell);
    parts.put("miss", ColdBench::cacheMiss);
    parts.put("idle", IdleBench::run);
    parts.put("neighbours", NeighbourBench::run);
    parts.put("weight", WeightBench::run);
    parts.put("heal", HealBench::run);
    parts.put("move", HealBench::move);
    parts.put("crowd", CrowdBench::run);
    parts.put("flood", ChurnBench::flood);
    parts.put("churn", ChurnBench::run);
    if (!parts.keySet().containsAll(List.of(arguments))) {
      System.err.println("usage: deploy/bench [PART]..., from " + parts.keySet());
      System.exit(2);
    }
    Report.line(
        "Java %s, %d processors", Runtime.version(), Runtime.getRuntime().availableProcessors());
    int status = 0;
    for (String part : arguments.length == 0 ? parts.keySet() : List.of(arguments)) {
      try {
        runNotingStolenTime(parts.get(part));
      } catch (RuntimeException | AssertionError failure) {
        // One broken part must not cost a long run its other figures.
        Report.line("FAILED %s", part);
        failure.printStackTrace();
        status = 1;
      }
    }
    System.exit(status);
  }

  /** On a virtual machine whose host is busy, tails and underruns measure the host. */
  private static void runNotingStolenTime(Runnable part) {
    long[] before = processorTicks();
    long began = System.nanoTime();
    part.run();
    long[] after = processorTicks();
    long wanted =
        IntStream.of(USER, NICE, SYSTEM, STEAL).mapToLong(i -> after[i] - before[i]).sum();
    Report.line(
        "(%.0f s; the host withheld %d%% of the processor time wanted)",
        (System.nanoTime() - began) / 1e9, 100 * (after[STEAL] - before[STEAL]) / wanted);
  }

  private static long[] processorTicks() {
    String all = Rig.unchecked(() -> Files.readAllLines(Path.of("/proc/stat"))).get(0);
    return Arrays.stream(all.split(" +")).skip(1).mapToLong(Long::parseLong).toArray();
  }
}
