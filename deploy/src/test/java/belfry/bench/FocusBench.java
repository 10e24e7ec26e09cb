package belfry.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Text;
import belfry.rig.Await;
import belfry.rig.Rig;
import belfry.rig.TmuxServer;
import java.io.BufferedReader;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** How long bellctl focus takes to bring a hidden tmux window to the front, in an xterm. */
final class FocusBench {
  private static final int STARTS = Integer.getInteger("runs", 7);
  private static final int RUNS = 4;

  /** Lets the work that one command leaves behind end before the next is timed. */
  private static final long PAUSE_MILLIS = 200;

  private final Samples java = new Samples();
  private final Samples first = new Samples();
  private final Samples later = new Samples();
  private final Samples whole = new Samples();

  private FocusBench() {}

  static void run() {
    Report.heading(
        "bellctl focus, until tmux shows the pane, in " + STARTS + " starts of the agent (ms)");
    FocusBench bench = new FocusBench();
    for (int i = 0; i < STARTS; i++) {
      try (Rig rig = new Rig()) {
        bench.measure(rig);
      }
    }
    double java = bench.java.median();
    Report.line(
        "java -version %.1f, the first focus %.1f, a later one %.1f; the command ends after %.1f",
        java, bench.first.median(), bench.later.median(), bench.whole.median());
    Report.atMost("the first focus / java -version", bench.first.median() / java, 1, "x");
    Report.atMost("a later focus / java -version", bench.later.median() / java, 1, "x");
  }

  private void measure(Rig rig) {
    rig.xvfb();
    rig.xbelld("-output", "null");
    TmuxServer tmux = new TmuxServer(rig);
    tmux.run("new-session", "-d", "-s", "work", "sleep 600");
    tmux.attach("work", "xterm", "-e");
    // A client in control mode is told of each change of window as it happens.
    ProcessBuilder control = rig.builder(List.of("tmux", "-S", "tmux.sock", "-C", "attach"));
    Process watcher = Rig.unchecked(control::start);
    rig.own(watcher::destroy);
    for (int i = 0; i < RUNS; i++) {
      // A BEL comes by X, so the first focus is the first call that the agent gets from outside.
      String window =
          tmux.run("new-window", "-dPF", "#{window_id}", "sleep 0.2; printf '\\a'; exec sleep 600");
      Await.until("the job", () -> !Text.read(rig.home.resolve("run/belfry/waiting")).isEmpty());
      Await.pace(i == 0 ? 2000 : PAUSE_MILLIS);
      timeJava(rig);
      Await.pace(PAUSE_MILLIS);
      timeFocus(rig, watcher.inputReader(UTF_8), window, i == 0 ? first : later);
      tmux.run("kill-window", "-t", window);
    }
  }

  private void timeJava(Rig rig) {
    String program = System.getProperty("java.home") + "/bin/java";
    ProcessBuilder version = rig.builder(List.of(program, "-version"));
    long began = System.nanoTime();
    Rig.unchecked(() -> version.start().waitFor());
    java.addNanos(System.nanoTime() - began);
  }

  private void timeFocus(Rig rig, BufferedReader changes, String window, Samples arrivals) {
    ProcessBuilder command = rig.builder(List.of("bellctl", "focus"));
    long began = System.nanoTime();
    Process focus = Rig.unchecked(command::start);
    CompletableFuture<Long> arrival =
        CompletableFuture.supplyAsync(() -> arrivalAt(window, changes));
    Rig.unchecked(focus::waitFor);
    whole.addNanos(System.nanoTime() - began);
    arrivals.addNanos(arrival.orTimeout(5, SECONDS).join() - began);
  }

  private static long arrivalAt(String window, BufferedReader changes) {
    String line = "";
    while (!line.equals("%session-window-changed $0 " + window)) {
      line = requireNonNull(Rig.unchecked(changes::readLine));
    }
    return System.nanoTime();
  }
}
