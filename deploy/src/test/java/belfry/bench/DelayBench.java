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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Ring to first sample, for us and our peers, interleaved. */
final class DelayBench {
  private static final int BELLS = Integer.getInteger("bells", 40);

  /** Another built tree, whose bells are shuffled in with ours. */
  private static final String OTHER_BUILD = System.getProperty("belfry.other", "");

  private static final String OTHER = "the other build, ";
  private static final List<String> STAGES =
      List.of("X to agent", "attribution", "transport", "resolve", "mix", "output");

  private DelayBench() {}

  /** Where the bells play, and how many runs that takes. */
  enum Sink {
    RECORDED(SoundServer.PULSEAUDIO, 3),
    RESTING(SoundServer.PULSEAUDIO, 2),
    PIPEWIRE(SoundServer.PIPEWIRE, 2);

    private final SoundServer server;
    private final int runs;

    Sink(SoundServer server, int runs) {
      this.server = server;
      this.runs = Integer.getInteger("runs", runs);
    }
  }

  /**
   * The monitor's pieces are as long as the delay, so one run's ratio says little. Each run has new
   * servers and processes.
   */
  static void run(Sink sink) {
    Report.heading(
        "Ring to first sample, "
            + sink
            + ": "
            + sink.runs
            + " runs of "
            + BELLS
            + " bells each (ms)");
    Map<String, Samples> means = new LinkedHashMap<>();
    Map<String, Samples> ratios = new LinkedHashMap<>();
    Map<String, Samples> beyond = new LinkedHashMap<>();
    for (int run = 0; run < sink.runs; run++) {
      Map<String, Double> delays = runOnce(sink, run);
      double module = delays.values().iterator().next();
      delays.forEach(
          (name, delay) -> {
            means.computeIfAbsent(name, same -> new Samples()).add(delay);
            ratios.computeIfAbsent(name, same -> new Samples()).add(delay / module);
            beyond.computeIfAbsent(name, same -> new Samples()).add(delay - module);
          });
    }
    means.forEach(
        (name, mean) ->
            Report.line(
                "%-26s %s ms; %s x the module; %s ms beyond it",
                name, mean.range(), ratios.get(name).range(), beyond.get(name).range()));
    judge(sink, means, ratios);
  }

  /** PulseAudio's module is too unsteady to judge by, so there we are set against another build. */
  private static void judge(Sink sink, Map<String, Samples> means, Map<String, Samples> ratios) {
    if (sink == Sink.PIPEWIRE) {
      for (String name : List.of("embedded", "split", "under TLS")) {
        double worst = ratios.get(name).percentile(100);
        double target = name.equals("embedded") ? 0.42 : 0.45;
        Report.atMost(name + " / the module, worst run", worst, target, "x");
      }
    }
    if (!OTHER_BUILD.isEmpty()) {
      for (String name : List.of("embedded", "split")) {
        double ratio = means.get(name).middleMean() / means.get(OTHER + name).middleMean();
        String what = name + " / the other build, over all runs";
        if (sink == Sink.RECORDED) {
          Report.atMost(what, ratio, 0.9, "x");
        } else {
          Report.line("%s: %.2f x", what, ratio);
        }
      }
    }
  }

  private static List<Stand.Handler> startOtherBuild(Stand stand) {
    stand.rig.environment.compute("PATH", (name, path) -> OTHER_BUILD + "/bin:" + path);
    return Stream.of(stand.embedded(), stand.split("127.0.0.1:" + Rig.freePort()))
        .map(it -> new Stand.Handler(OTHER + it.name(), it.display(), it.client(), it.processes()))
        .toList();
  }

  /** Each handler's middle mean, the module's first. The first run prints our profile too. */
  private static Map<String, Double> runOnce(Sink sink, int run) {
    try (Stand stand = new Stand(sink.server)) {
      if (sink == Sink.RESTING) {
        stand.addSinkInFront();
      }
      List<Stand.Handler> handlers =
          new ArrayList<>(
              List.of(
                  stand.module(),
                  stand.embedded(),
                  stand.split("127.0.0.1:" + Rig.freePort()),
                  stand.underTls()));
      if (sink == Sink.RECORDED) {
        handlers.add(stand.xkbevd());
      }
      if (!OTHER_BUILD.isEmpty()) {
        handlers.addAll(startOtherBuild(stand));
      }
      Await.pace(2000);
      List<List<Stand.Timed>> timings = ringInTurn(stand, handlers, BELLS);
      Map<String, Double> means = new LinkedHashMap<>();
      for (int i = 0; i < handlers.size(); i++) {
        Samples delays = delays(timings.get(i));
        means.put(handlers.get(i).name(), delays.middleMean());
        if (delays.missed() > 0) {
          Report.line("MISSED %s: %d bells unheard", handlers.get(i).name(), delays.missed());
        }
      }
      if (run == 0) {
        profile(
            "embedded",
            timings.get(1),
            ControlClient.ofDisplay(stand.rig, handlers.get(1).display()).history());
        profile("split", timings.get(2), ControlClient.ofSoundd(stand.rig).history());
        profile(
            "TLS",
            timings.get(3),
            ControlClient.ofSpareSoundd(stand.rig, handlers.get(3).processes().get(1)).history());
      }
      return means;
    }
  }

  /** In a shuffled order, with a random pause, so that nobody is in step with the sink's cycle. */
  static List<List<Stand.Timed>> ringInTurn(Stand stand, List<Stand.Handler> handlers, int bells) {
    Random random = new Random();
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
    Report.heading("From a command's start to its first sample, " + BELLS + " each (ms)");
    try (Stand stand = new Stand(SoundServer.PULSEAUDIO)) {
      stand.embedded();
      Await.pace(2000);
      List<List<String>> commands =
          List.of(
              List.of("paplay", stand.rig.sounds + "/" + Stand.CLASS + ".wav"),
              List.of("belfry-ring", "--class", Stand.CLASS));
      List<Samples> delays = List.of(new Samples(), new Samples());
      for (int i = 0; i < 2 * BELLS; i++) {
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
