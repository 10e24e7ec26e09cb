package belfry.bench;

import belfry.rig.Await;
import belfry.rig.ControlClient;
import belfry.rig.Crowd;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import belfry.rig.Stand;
import belfry.v1.Fate;
import java.util.ArrayList;
import java.util.List;

/** One daemon under thousands of agents, and one more that rings about once a second. */
final class CrowdBench {
  private static final int BELLS = Integer.getInteger("bells", 20);

  private CrowdBench() {}

  static void run() {
    Report.heading("soundd, with four bells a second from each of many agents");
    try (Stand stand = new Stand(SoundServer.PULSEAUDIO)) {
      String address = "127.0.0.1:" + Rig.freePort();
      Stand.Handler quiet = stand.split(address);
      Usage daemon = new Usage(quiet.processes().get(1).pid());
      ControlClient control = ControlClient.ofSoundd(stand.rig);
      ControlClient seat = ControlClient.ofDisplay(stand.rig, quiet.display());
      Crowd crowd = stand.rig.own(new Crowd(address));
      Await.pace(2000);
      double unloaded = DelayBench.delays(ringQuietly(stand, quiet)).middleMean();
      double emptyMib = daemon.residentMib();
      for (int size : List.of(5000, 9999)) {
        crowd.growTo(size);
        Report.atMost(
            size + " agents: memory for each",
            (daemon.residentMib() - emptyMib) * 1024 / size,
            50,
            "KiB");
        System.gc();
        crowd.startRinging();
        Await.pace(20_000);
        long underruns = control.status().getUnderruns();
        long rung = crowd.rung();
        double cpu = daemon.cpuSeconds();
        long began = System.nanoTime();
        List<Stand.Timed> timings = ringQuietly(stand, quiet);
        double seconds = (System.nanoTime() - began) / 1e9;
        Samples loaded = DelayBench.delays(timings);
        Report.line(
            "%.0f bells rung a second; soundd takes %.0f%% of a processor and %.0f MiB; quiet bell %.2f ms, worst %.2f",
            (crowd.rung() - rung) / seconds,
            100 * (daemon.cpuSeconds() - cpu) / seconds,
            daemon.residentMib(),
            loaded.middleMean(),
            loaded.percentile(100));
        Report.atMost(
            size + " agents: underruns", control.status().getUnderruns() - underruns, 0, "");
        Report.atMost(size + " agents: quiet bells unheard", loaded.missed(), 0, "");
        crowd.stopRinging();
        DelayBench.profile("quiet", timings, seat.history());
        // Holds run out, and the last count comes a second later.
        Await.pace(11_500);
        // A daemon is faster once a crowd has warmed it, so the first figure alone would flatter.
        unloaded = Math.min(unloaded, DelayBench.delays(ringQuietly(stand, quiet)).middleMean());
        Report.line("unloaded, at best: %.2f ms", unloaded);
        Report.atMost(
            size + " agents: quiet agent's delay / unloaded",
            loaded.middleMean() / unloaded,
            2,
            "x");
        reportCounts(size, crowd, seat, control);
      }
    }
  }

  private static void reportCounts(
      int size, Crowd crowd, ControlClient seat, ControlClient control) {
    Report.atMost(
        size + " agents: bells rung that the daemon has not counted",
        Math.abs(crowd.rung() + seat.total() - control.total()),
        0,
        "");
    Report.atMost(
        size + " agents: bells that got no answer",
        crowd.count(Fate.FATE_UNDELIVERED) + seat.count(Fate.FATE_UNDELIVERED),
        0,
        "");
  }

  private static List<Stand.Timed> ringQuietly(Stand stand, Stand.Handler quiet) {
    List<Stand.Timed> timings = new ArrayList<>();
    for (int i = 0; i < BELLS; i++) {
      Await.pace(800);
      timings.addAll(DelayBench.ringInTurn(stand, List.of(quiet), 1).get(0));
    }
    return timings;
  }
}
