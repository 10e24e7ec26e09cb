package belfry.bench;

import belfry.rig.Await;
import belfry.rig.ControlClient;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import belfry.rig.Stand;
import belfry.v1.HistoryEntry;
import belfry.v1.Timing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Ring to first sample, for us and our peers, interleaved. */
final class DelayBench {
  private static final int BELLS = Integer.getInteger("bells", 200);
  private static final List<String> STAGES =
      List.of("X to agent", "attribution", "transport", "resolve", "mix", "output");

  private DelayBench() {}

  static void run(SoundServer server) {
    Report.heading("Ring to first sample on " + server + ", " + BELLS + " bells each (ms)");
    try (Stand stand = new Stand(server)) {
      List<Stand.Handler> handlers =
          List.of(
              stand.module(),
              stand.xkbevd(),
              stand.embedded(),
              stand.split("127.0.0.1:" + Rig.freePort()),
              stand.underTls());
      Await.pace(2000);
      List<List<Stand.Timed>> timings = ringInTurn(stand, handlers);
      List<Samples> delays = timings.stream().map(DelayBench::delays).toList();
      for (int i = 0; i < handlers.size(); i++) {
        Samples delay = delays.get(i);
        Report.line(
            "%-22s middle mean %6.2f   median %6.2f   95th %6.2f   unheard %d",
            handlers.get(i).name(),
            delay.middleMean(),
            delay.median(),
            delay.percentile(95),
            delay.missed());
      }
      double[] targets =
          server == SoundServer.PULSEAUDIO
              ? new double[] {1.1, 1.5, 1.6}
              : new double[] {0.41, 0.45, 0.45};
      for (int i = 2; i < handlers.size(); i++) {
        Report.atMost(
            handlers.get(i).name() + " / the module",
            delays.get(i).middleMean() / delays.get(0).middleMean(),
            targets[i - 2],
            "x");
      }
      profile(
          "embedded",
          timings.get(2),
          ControlClient.ofDisplay(stand.rig, handlers.get(2).display()).history());
      profile("split", timings.get(3), ControlClient.ofSoundd(stand.rig).history());
      profile(
          "TLS",
          timings.get(4),
          ControlClient.ofSpareSoundd(stand.rig, handlers.get(4).processes().get(1)).history());
    }
  }

  /** In a shuffled order, with a random pause, so that nobody is in step with the sink's cycle. */
  static List<List<Stand.Timed>> ringInTurn(Stand stand, List<Stand.Handler> handlers) {
    return ringInTurn(stand, handlers, BELLS);
  }

  static List<List<Stand.Timed>> ringInTurn(Stand stand, List<Stand.Handler> handlers, int bells) {
    Random random = new Random(1);
    List<List<Stand.Timed>> timings = new ArrayList<>();
    handlers.forEach(handler -> timings.add(new ArrayList<>()));
    List<Stand.Handler> order = new ArrayList<>(handlers);
    for (int i = 0; i < bells; i++) {
      Collections.shuffle(order, random);
      for (Stand.Handler handler : order) {
        LockSupport.parkNanos(120_000_000 + random.nextInt(43_000_000));
        timings.get(handlers.indexOf(handler)).add(stand.ring(handler.client()));
      }
    }
    return timings;
  }

  static Samples delays(List<Stand.Timed> timings) {
    Samples samples = new Samples();
    for (Stand.Timed timed : timings) {
      if (timed == null) {
        samples.miss();
      } else {
        samples.addNanos(timed.nanos());
      }
    }
    return samples;
  }

  /** Every process here reads the same monotonic clock, so their stamps line up. */
  static void profile(String name, List<Stand.Timed> timings, List<HistoryEntry> history) {
    List<Samples> stages = STAGES.stream().map(stage -> new Samples()).toList();
    for (HistoryEntry entry : history) {
      Timing timing = entry.getOutcome().getTiming();
      for (Stand.Timed timed : timings) {
        if (timed != null
            && entry.getBell().getClientClass().equals(Stand.CLASS)
            && timing.getReceivedNanos() > timed.rung()
            && timing.getReceivedNanos() < timed.heard()) {
          long[] stamps = {
            timed.rung(),
            entry.getBell().getTimeNanos(),
            entry.getBell().getAttributedNanos(),
            timing.getReceivedNanos(),
            timing.getResolvedNanos(),
            timing.getMixedNanos(),
            timed.heard()
          };
          for (int i = 0; i < STAGES.size(); i++) {
            stages.get(i).addNanos(stamps[i + 1] - stamps[i]);
          }
        }
      }
    }
    Report.line(
        "%-9s %s",
        name,
        IntStream.range(0, STAGES.size())
            .mapToObj(
                i -> String.format(Locale.ROOT, "%s %.2f", STAGES.get(i), stages.get(i).median()))
            .collect(Collectors.joining(", ")));
  }

  /** A command that makes a sound, from its start to the first sample. */
  static void script() {
    Report.heading("From a command's start to its first sample, " + BELLS / 4 + " each (ms)");
    try (Stand stand = new Stand(SoundServer.PULSEAUDIO)) {
      stand.embedded();
      Await.pace(2000);
      List<List<String>> commands =
          List.of(
              List.of("paplay", stand.rig.sounds + "/" + Stand.CLASS + ".wav"),
              List.of("belfry-ring", "--class", Stand.CLASS));
      List<Samples> delays = List.of(new Samples(), new Samples());
      for (int i = 0; i < BELLS / 2; i++) {
        Await.pace(250);
        ProcessBuilder command = stand.rig.builder(commands.get(i % 2));
        delays.get(i % 2).addNanos(stand.time(() -> Rig.unchecked(command::start)).nanos());
      }
      Report.line("paplay %.2f, belfry-ring %.2f", delays.get(0).median(), delays.get(1).median());
      Report.atMost(
          "belfry-ring / paplay", delays.get(1).median() / delays.get(0).median(), 3, "x");
    }
  }
}
