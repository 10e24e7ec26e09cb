package belfry.bench;

import belfry.rig.SoundServer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The benchmark. Its arguments name the parts to run; none means all. */
public final class Bench {
  private Bench() {}

  public static void main(String[] arguments) {
    Map<String, Runnable> parts = new LinkedHashMap<>();
    parts.put("pulseaudio", () -> DelayBench.run(SoundServer.PULSEAUDIO));
    parts.put("pipewire", () -> DelayBench.run(SoundServer.PIPEWIRE));
    parts.put("start", ColdBench::start);
    parts.put("first", ColdBench::firstBell);
    parts.put("miss", ColdBench::cacheMiss);
    parts.put("idle", IdleBench::run);
    parts.put("heal", HealBench::run);
    parts.put("crowd", () -> CrowdBench.run(""));
    parts.put("crowd-zgc", () -> CrowdBench.run(CrowdBench.CONCURRENT_COLLECTOR));
    parts.put("churn", ChurnBench::run);
    if (!parts.keySet().containsAll(List.of(arguments))) {
      System.err.println("usage: deploy/bench [PART]..., from " + parts.keySet());
      System.exit(2);
    }
    Report.line(
        "Java %s, %d processors", Runtime.version(), Runtime.getRuntime().availableProcessors());
    (arguments.length == 0 ? parts.keySet() : List.of(arguments))
        .forEach(part -> parts.get(part).run());
  }
}
