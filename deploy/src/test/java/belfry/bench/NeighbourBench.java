package belfry.bench;

import belfry.agent.identify.process.ProcessTable;
import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import java.util.List;
import java.util.Map;

/**
 * What a silent agent, as setup leaves it, costs the sound server while music plays, and the X
 * server.
 */
final class NeighbourBench {
  private static final int SECONDS_EACH = Integer.getInteger("silence", 15);

  private NeighbourBench() {}

  static void run() {
    for (SoundServer kind : SoundServer.values()) {
      Report.heading(
          "Wake-ups a second of "
              + kind
              + " while music plays, and of X, in "
              + SECONDS_EACH
              + " s");
      try (Rig rig = new Rig()) {
        kind.start(rig);
        List<Usage> x = List.of(new Usage(rig.xvfb().pid()));
        List<Usage> servers =
            ProcessTable.SYSTEM.all().stream()
                .filter(
                    pid ->
                        ProcessTable.SYSTEM.name(pid).matches("pulseaudio|pipewire.*|wireplumber")
                            && ProcessTable.SYSTEM
                                .variable(pid, "HOME")
                                .equals(rig.home.toString()))
                .map(Usage::new)
                .toList();
        rig.run("SHELL=/bin/bash", "bellctl", "setup", "--yes");
        rig.run("bellctl", "stop");
        rig.start("paplay", rig.tone("../music.wav", 440, 120_000).toString());
        double[] alone = wakeUps(servers, x);
        Child agent = rig.xbelld();
        rig.client().bell(0);
        agent.await("played");
        double[] beside = wakeUps(servers, x);
        Report.line(
            "sound server %.1f alone, %.1f beside the agent; X %.1f and %.1f",
            alone[0], beside[0], alone[1], beside[1]);
        Report.atMost("sound server, beside the agent / alone", beside[0] / alone[0], 1.2, "x");
      }
    }
  }

  private static double[] wakeUps(List<Usage> servers, List<Usage> x) {
    Await.pace(5000);
    long[] before = {total(servers), total(x)};
    Await.pace(1000L * SECONDS_EACH);
    return new double[] {
      (double) (total(servers) - before[0]) / SECONDS_EACH,
      (double) (total(x) - before[1]) / SECONDS_EACH
    };
  }

  private static long total(List<Usage> processes) {
    return processes.stream().mapToLong(process -> process.switchesSince(Map.of())).sum();
  }
}
