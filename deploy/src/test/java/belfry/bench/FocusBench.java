package belfry.bench;

import belfry.common.Text;
import belfry.rig.Await;
import belfry.rig.Rig;
import belfry.rig.TmuxServer;
import java.util.List;

/** How long bellctl focus takes to bring a hidden tmux window to the front, in an xterm. */
final class FocusBench {
  private static final int STARTS = 7;
  private static final int RUNS = 6;

  /** Lets the work that one command leaves behind end before the next is timed. */
  private static final long PAUSE_MILLIS = 200;

  private final Samples java = new Samples();
  private final Samples first = new Samples();
  private final Samples later = new Samples();

  private FocusBench() {}

  static void run() {
    Report.heading("bellctl focus, until it has ended, in " + STARTS + " starts of the agent (ms)");
    FocusBench bench = new FocusBench();
    for (int i = 0; i < STARTS; i++) {
      try (Rig rig = new Rig()) {
        bench.measure(rig);
      }
    }
    double java = bench.java.median();
    Report.line(
        "java -version %.1f, the first focus %.1f, a later one %.1f",
        java, bench.first.median(), bench.later.median());
    Report.atMost("the first focus / java -version", bench.first.median() / java, 1, "x");
    Report.atMost("a later focus / java -version", bench.later.median() / java, 1, "x");
  }

  private void measure(Rig rig) {
    rig.xvfb();
    rig.xbelld("-output", "null");
    TmuxServer tmux = new TmuxServer(rig);
    tmux.run("new-session", "-d", "-s", "work", "sleep 600");
    tmux.attach("work", "xterm", "-e");
    // A question stays on the list when it is visited.
    tmux.run("new-window", "-d", "belfry-ring --command ask --kind attention; exec sleep 600");
    Await.until("the job", () -> !Text.read(rig.home.resolve("run/belfry/waiting")).isEmpty());
    Await.pace(2000);
    for (int i = 0; i < RUNS; i++) {
      time(rig, java, System.getProperty("java.home") + "/bin/java", "-version");
      time(rig, i == 0 ? first : later, "bellctl", "focus");
      if (!tmux.shownPane().equals("work:1.0")) {
        throw new AssertionError("focus did not reach the pane");
      }
      tmux.run("select-window", "-t", "work:0");
    }
  }

  private static void time(Rig rig, Samples times, String... command) {
    ProcessBuilder builder = rig.builder(List.of(command));
    Await.pace(PAUSE_MILLIS);
    long began = System.nanoTime();
    Rig.unchecked(() -> builder.start().waitFor());
    times.addNanos(System.nanoTime() - began);
  }
}
