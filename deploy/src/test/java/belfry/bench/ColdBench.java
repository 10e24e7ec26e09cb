package belfry.bench;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import belfry.rig.Stand;
import belfry.rig.XlibClient;
import java.util.List;
import java.util.OptionalLong;

/** The start, the first bell, and a clip that is not in the cache. */
final class ColdBench {
  private static final int STARTS = Integer.getInteger("runs", 7);
  private static final int MISSES = Integer.getInteger("bells", 12);

  private ColdBench() {}

  static void start() {
    Report.heading("Start to first audible bell, median of " + STARTS);
    try (Stand stand = new Stand(SoundServer.PULSEAUDIO)) {
      Samples java = new Samples();
      Samples ours = new Samples();
      stand.rig.xvfb();
      XlibClient client = stand.rig.client(Stand.CLASS);
      for (int i = 0; i < STARTS; i++) {
        long began = System.nanoTime();
        ProcessBuilder version =
            stand.rig.builder(List.of(System.getProperty("java.home") + "/bin/java", "-version"));
        Rig.unchecked(() -> version.start().waitFor());
        java.addNanos(System.nanoTime() - began);
        stand.monitor().clear();
        began = System.nanoTime();
        try (Child agent = stand.rig.start("xbelld", "-nofork")) {
          OptionalLong heard = OptionalLong.empty();
          while (heard.isEmpty() && agent.isAlive()) {
            client.bell(0);
            heard = stand.monitor().nextOnset(10);
          }
          ours.addNanos(heard.orElseThrow() - began);
        }
        Await.pace(500);
      }
      Report.line("java -version %.0f ms, xbelld %.0f ms", java.median(), ours.median());
      Report.atMost("start / java -version", ours.median() / java.median(), 12, "x");
    }
  }

  static void firstBell() {
    Report.heading(
        "The first bell, rung the moment that the agent is ready, in " + STARTS + " starts (ms)");
    for (boolean split : List.of(false, true)) {
      Samples first = new Samples();
      Samples warm = new Samples();
      for (int i = 0; i < STARTS; i++) {
        try (Stand stand = new Stand(SoundServer.PULSEAUDIO)) {
          Stand.Handler handler =
              split ? stand.split("127.0.0.1:" + Rig.freePort()) : stand.embedded();
          first.addNanos(stand.ring(handler.client()).nanos());
          Await.pace(1500);
          warm.add(
              DelayBench.delays(DelayBench.ringInTurn(stand, List.of(handler), 5).get(0)).median());
        }
      }
      Report.line(
          "first: median %.2f, worst %.2f; warm %.2f",
          first.median(), first.percentile(100), warm.median());
      Report.atMost(
          (split ? "split" : "embedded") + ": first bell beyond a warm one, median",
          first.median() - warm.median(),
          5,
          "ms");
    }
  }

  static void cacheMiss() {
    Report.heading("A miss on a one-second clip that needs resampling (ms)");
    try (Stand stand = new Stand(SoundServer.PULSEAUDIO)) {
      Stand.Handler peer = stand.xkbevd();
      // The cache holds the short clip and never the long ones.
      stand.rig.tone("Long.wav", 1000, 1000);
      stand.rig.run(
          "sox", "-D", "-n", "-r", "44100", "-b", "16", ".xbells/Mute.wav", "trim", "0", "1");
      Stand.Handler hit = stand.embedded("-cache", "64");
      Stand.Handler miss =
          new Stand.Handler("miss", hit.display(), stand.rig.client("Long"), List.of());
      Await.pace(2000);
      List<Samples> delays =
          DelayBench.ringInTurn(stand, List.of(peer, hit, miss), MISSES).stream()
              .map(DelayBench::delays)
              .toList();
      XlibClient mute = stand.rig.client("Mute");
      Samples beside = new Samples();
      for (int i = 0; i < MISSES; i++) {
        Await.pace(1200);
        mute.bell(0);
        beside.addNanos(stand.ring(hit.client()).nanos());
      }
      Report.line(
          "xkbevd %.2f, hit %.2f, miss %.2f, a hit rung just after a miss %.2f",
          delays.get(0).median(), delays.get(1).median(), delays.get(2).median(), beside.median());
      Report.atMost(
          "miss / xkbevd's median", delays.get(2).median() / delays.get(0).median(), 1, "x");
    }
  }
}
