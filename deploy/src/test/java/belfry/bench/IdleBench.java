package belfry.bench;

import belfry.rig.Await;
import belfry.rig.SoundServer;
import belfry.rig.Stand;
import belfry.rig.XlibClient;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What we cost after a thousand bells: memory, wake-ups, and the bell after a silence. */
final class IdleBench {
  private static final int BELLS = 1000;
  private static final int SILENT_SECONDS = Integer.getInteger("silence", 60);

  private IdleBench() {}

  static void run() {
    Report.heading("After " + BELLS + " bells and 10 s, then " + SILENT_SECONDS + " s of silence");
    try (Stand stand = new Stand(SoundServer.PULSEAUDIO)) {
      List<Stand.Handler> ours = List.of(stand.embedded(), stand.underTls());
      // Many classes, so that flood control lets each bell play.
      List<XlibClient> clients = new ArrayList<>();
      for (int i = 0; i < 8; i++) {
        clients.add(stand.rig.own(new XlibClient(ours.get(i % 2).display())).withWindow("App" + i));
      }
      for (int i = 0; i < 2 * BELLS; i++) {
        clients.get(i % 8).bell(0);
        Await.pace(15);
      }
      Await.pace(1000);
      List<Samples> warm =
          DelayBench.ringInTurn(stand, ours, 10).stream().map(DelayBench::delays).toList();
      stand.stopListening();
      Await.pace(10_000);
      List<String> names = List.of("embedded", "agent under TLS", "soundd under TLS");
      List<Usage> processes =
          ours.stream()
              .flatMap(handler -> handler.processes().stream())
              .map(child -> new Usage(child.pid()))
              .toList();
      for (int i = 0; i < 3; i++) {
        Report.atMost(
            names.get(i) + ": resident", processes.get(i).residentMib(), i == 2 ? 80 : 64, "MiB");
      }
      Report.atMost(names.get(1) + ": private", processes.get(1).privateMib(), 30, "MiB");
      List<Map<String, Long>> before = processes.stream().map(Usage::switches).toList();
      Await.pace(SILENT_SECONDS * 1000L);
      for (int i = 0; i < 3; i++) {
        Report.atMost(
            names.get(i) + ": idle wake-ups",
            (double) processes.get(i).switchesSince(before.get(i)) / SILENT_SECONDS,
            2,
            "a second");
      }
      Report.line(
          "%-6s the sink suspends",
          stand.rig.run("pactl", "list", "short", "sinks").contains("SUSPENDED")
              ? "met"
              : "MISSED");
      // The monitor wakes the sink, so that its own wake-up is not counted.
      stand.listen();
      for (int i = 0; i < 2; i++) {
        Await.pace(300);
        Report.atMost(
            ours.get(i).name() + ": bell after the silence beyond a warm one",
            stand.ring(ours.get(i).client()).nanos() / 1e6 - warm.get(i).median(),
            5,
            "ms");
      }
    }
  }
}
