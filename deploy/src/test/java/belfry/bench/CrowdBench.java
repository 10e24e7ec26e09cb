package belfry.bench;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Threads;
import belfry.rig.Await;
import belfry.rig.ControlClient;
import belfry.rig.RawAgent;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import belfry.rig.Stand;
import belfry.v1.BellEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** One daemon under thousands of agents, each on a connection of its own. */
final class CrowdBench {
  private static final int BELLS_PER_AGENT_SECOND = 4;

  /** Mixed like any other, and too faint for the monitor to take for the quiet agent's bell. */
  private static final float FAINT = 0.00005f;

  private CrowdBench() {}

  static void run() {
    Report.heading("One soundd and a crowd of agents, each ringing four times a second");
    try (Stand stand = new Stand(SoundServer.PULSEAUDIO)) {
      String address = "127.0.0.1:" + Rig.freePort();
      Stand.Handler quiet = stand.split(address);
      Usage daemon = new Usage(quiet.processes().get(1).pid());
      ControlClient control = ControlClient.ofSoundd(stand.rig);
      Await.pace(2000);
      double unloaded = quietDelay(stand, quiet);
      double emptyMib = daemon.residentMib();
      List<RawAgent> crowd = new ArrayList<>();
      List<Double> cpuPerBell = new ArrayList<>();
      for (int size : List.of(500, 5000, 9999)) {
        while (crowd.size() < size) {
          crowd.add(stand.rig.own(RawAgent.plain(address, "host" + crowd.size())));
          Rig.unchecked(() -> crowd.get(crowd.size() - 1).welcome.get(30, SECONDS));
        }
        Await.pace(2000);
        Report.atMost(
            size + " agents: memory for each idle one",
            (daemon.residentMib() - emptyMib) * 1024 / size,
            50,
            "KiB");
        AtomicBoolean ringing = new AtomicBoolean(true);
        Thread load = Threads.start("load", () -> offer(crowd, ringing));
        Await.pace(10_000);
        long underruns = control.status().getUnderruns();
        long bells = control.total();
        double cpu = daemon.cpuSeconds();
        long began = System.nanoTime();
        double loaded = quietDelay(stand, quiet);
        long handled = control.total() - bells;
        cpuPerBell.add((daemon.cpuSeconds() - cpu) * 1e6 / handled);
        Report.line(
            "handled %.0f bells a second at %.0f us of CPU each; quiet bell %.2f ms, unloaded %.2f ms; resident %.0f MiB",
            handled * 1e9 / (System.nanoTime() - began),
            cpuPerBell.get(cpuPerBell.size() - 1),
            loaded,
            unloaded,
            daemon.residentMib());
        Report.atMost(
            size + " agents: underruns", control.status().getUnderruns() - underruns, 0, "");
        Report.atMost(
            size + " agents: quiet agent's delay / unloaded",
            loaded / unloaded,
            size > 5000 ? 3 : 2,
            "x");
        ringing.set(false);
        Threads.await(load);
      }
      Report.atMost(
          "CPU for each bell, 5,000 agents / 500", cpuPerBell.get(1) / cpuPerBell.get(0), 1, "x");
    }
  }

  private static double quietDelay(Stand stand, Stand.Handler quiet) {
    List<Stand.Timed> timings = new ArrayList<>();
    for (int i = 0; i < 50; i++) {
      Await.pace(800);
      timings.addAll(DelayBench.ringInTurn(stand, List.of(quiet), 1).get(0));
    }
    Samples delays = DelayBench.delays(timings);
    Report.atMost("quiet agent's bells unheard", delays.missed(), 0, "");
    return delays.middleMean();
  }

  private static void offer(List<RawAgent> crowd, AtomicBoolean ringing) {
    long gapNanos = SECONDS.toNanos(1) / (BELLS_PER_AGENT_SECOND * crowd.size());
    long began = System.nanoTime();
    for (long sent = 0; ringing.get(); sent++) {
      LockSupport.parkNanos(began + sent * gapNanos - System.nanoTime());
      RawAgent agent = crowd.get((int) (sent % crowd.size()));
      agent.outcomes.clear();
      agent.ring(
          BellEvent.newBuilder().setSequence(sent).setClientClass(Stand.CLASS).setGain(FAINT));
    }
  }
}
