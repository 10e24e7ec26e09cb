package belfry.bench;

import belfry.rig.Await;
import belfry.rig.ControlClient;
import belfry.rig.SoundServer;
import belfry.rig.Stand;
import belfry.rig.XlibClient;
import java.util.ArrayList;
import java.util.List;

/** A million bells from ten thousand short-lived clients. */
final class ChurnBench {
  private static final int CLIENTS = 10_000;
  private static final int BELLS_EACH = 100;

  private ChurnBench() {}

  static void run() {
    Report.heading("1,000,000 bells from 10,000 short-lived clients, embedded");
    try (Stand stand = new Stand(SoundServer.PULSEAUDIO)) {
      stand.stopListening();
      Stand.Handler handler = stand.embedded();
      Usage agent = new Usage(handler.processes().get(0).pid());
      ControlClient control = ControlClient.ofDisplay(stand.rig, handler.display());
      List<double[]> marks = new ArrayList<>();
      for (int i = 1; i <= CLIENTS; i++) {
        try (XlibClient client = new XlibClient(handler.display()).withWindow("App" + i)) {
          client.bells(BELLS_EACH, 0);
        }
        long rung = (long) i * BELLS_EACH;
        if (i % 100 == 0) {
          Await.until("the agent to account for every bell", () -> control.total() == rung);
        }
        if (i % (CLIENTS / 5) == 0) {
          Await.pace(500);
          marks.add(new double[] {agent.residentMib(), agent.threads(), agent.descriptors()});
          Report.line(
              "%,9d bells: %.1f MiB, %d threads, %d descriptors",
              rung, agent.residentMib(), agent.threads(), agent.descriptors());
        }
      }
      Report.atMost("memory, last mark / first", marks.get(4)[0] / marks.get(0)[0], 1.05, "x");
      Report.atMost("threads gained", marks.get(4)[1] - marks.get(0)[1], 0, "");
      Report.atMost("descriptors gained", marks.get(4)[2] - marks.get(0)[2], 0, "");
    }
  }

  static void flood() {
    Report.heading("2,000,000 unflushed bells from one client, embedded");
    try (Stand stand = new Stand(SoundServer.PULSEAUDIO)) {
      stand.rig.run("sox", "-D", "-n", ".xbells/Loud.wav", "trim", "0", "0.05");
      Stand.Handler handler = stand.embedded();
      Usage agent = new Usage(handler.processes().get(0).pid());
      XlibClient loud = stand.rig.client("Loud");
      Await.pace(7000);
      double before = agent.residentMib();
      long began = System.nanoTime();
      loud.bells(2_000_000, 0);
      loud.sync();
      long ended = System.nanoTime();
      Await.until(
          "another program's bell",
          () -> {
            handler.client().bell(0);
            return stand.monitor().nextOnset(150).isPresent();
          });
      Report.line("the flood took %.1f s", (ended - began) / 1e9);
      Report.atMost(
          "from its end until another program is heard", (System.nanoTime() - ended) / 1e9, 2, "s");
      Await.pace(5000);
      Report.atMost("memory gained", agent.residentMib() - before, 20, "MiB");
    }
  }
}
