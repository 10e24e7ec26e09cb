package belfry.bench;

import belfry.rig.Await;
import belfry.rig.SoundServer;
import belfry.rig.Stand;
import belfry.rig.XlibClient;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What we cost after a thousand bells, in a home as setup leaves it: memory, wake-ups, and the bell
 * after a silence. Memory is set against that of the {@link Floor}.
 */
final class IdleBench {
  private static final int BELLS = 1000;
  private static final int SILENT_SECONDS = Integer.getInteger("silence", 60);
  private static final List<String> NAMES =
      List.of("embedded", "agent under TLS", "soundd under TLS");

  private final Stand stand;
  private final List<Stand.Handler> handlers;
  private final List<Usage> processes;
  private final Usage floor;
  private final List<XlibClient> clients = new ArrayList<>();
  private List<Samples> warm;
  private List<Map<String, Long>> switches;

  private IdleBench(Stand stand) {
    this.stand = stand;
    floor = Floor.start(stand.rig, BELLS);
    stand.setUpHome();
    Stand.Handler embedded = stand.embedded();
    // As the hooks that setup installs do.
    for (int i = 0; i < 10; i++) {
      stand.rig.run("belfry-ring", "--command", "make", "--kind", "done");
    }
    handlers = List.of(embedded, stand.underTls());
    processes =
        handlers.stream()
            .flatMap(handler -> handler.processes().stream())
            .map(child -> new Usage(child.pid()))
            .toList();
    // Many classes, so that flood control lets each bell play.
    for (int i = 0; i < 8; i++) {
      clients.add(
          stand.rig.own(new XlibClient(handlers.get(i % 2).display())).withWindow("App" + i));
    }
  }

  static void run() {
    Report.heading("After " + BELLS + " bells and 10 s, then " + SILENT_SECONDS + " s of silence");
    try (Stand stand = new Stand(SoundServer.PULSEAUDIO)) {
      IdleBench bench = new IdleBench(stand);
      for (int i = 0; i < 2 * BELLS; i++) {
        bench.clients.get(i % 8).bell(0);
        Await.pace(15);
      }
      Await.pace(1000);
      bench.timeWarmBells();
      Await.pace(10_000);
      bench.reportMemory();
      Await.pace(SILENT_SECONDS * 1000L);
      bench.reportWakeUps();
      bench.reportNextBell();
    }
  }

  private void timeWarmBells() {
    warm = DelayBench.ringInTurn(stand, handlers, 10).stream().map(DelayBench::delays).toList();
    stand.stopListening();
  }

  private void reportMemory() {
    Report.line("%-17s %s", "the floor", floor.memory());
    for (int i = 0; i < NAMES.size(); i++) {
      Report.line("%-17s %s", NAMES.get(i), processes.get(i).memory());
    }
    Usage embedded = processes.get(0);
    Usage agent = processes.get(1);
    double resident = floor.residentMib();
    Report.atMost("embedded: resident / the floor", embedded.residentMib() / resident, 1, "x");
    Report.atMost(
        "agent under TLS: resident / the floor", agent.residentMib() / resident, 1.08, "x");
    Report.atMost(
        "agent under TLS: private / the floor", agent.privateMib() / floor.privateMib(), 1.1, "x");
    Report.atMost("soundd under TLS: resident", processes.get(2).residentMib(), 80, "MiB");
    switches = processes.stream().map(Usage::switches).toList();
  }

  private void reportWakeUps() {
    for (int i = 0; i < NAMES.size(); i++) {
      Report.atMost(
          NAMES.get(i) + ": idle wake-ups",
          (double) processes.get(i).switchesSince(switches.get(i)) / SILENT_SECONDS,
          2,
          "a second");
    }
    Report.atMost(
        "sinks that stay awake",
        stand.rig.run("pactl", "list", "short", "sinks").contains("SUSPENDED") ? 0 : 1,
        0,
        "");
  }

  private void reportNextBell() {
    // The monitor wakes the sink, so that its own wake-up is not counted.
    stand.listen();
    for (int i = 0; i < handlers.size(); i++) {
      Await.pace(300);
      Report.atMost(
          NAMES.get(i) + ": next bell beyond a warm one",
          stand.ring(handlers.get(i).client()).nanos() / 1e6 - warm.get(i).median(),
          5,
          "ms");
    }
  }
}
