package belfry.bench;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.ControlClient;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import belfry.rig.Stand;
import belfry.v1.HistoryEntry;
import java.util.List;

/** What it costs a bell to learn its command, by the stamps that it carries. */
final class TerminalBench {
  private static final int BELLS = 40;

  private TerminalBench() {}

  static void run() {
    Report.heading(
        "From the agent's first sight of a bell until it knows who rang, median of "
            + BELLS
            + " (ms)");
    try (Stand stand = new Stand(SoundServer.PULSEAUDIO)) {
      Rig rig = stand.rig;
      Stand.Handler handler = stand.embedded();
      ControlClient control = ControlClient.ofDisplay(rig, handler.display());
      String ringer = rig.write("ringer", "while sleep 0.3; do printf '\\a'; done").toString();
      Await.pace(2000);
      DelayBench.ringInTurn(stand, List.of(handler), BELLS);
      double plain = latest(control, "");
      Report.line("with no look-up %.2f", plain);
      for (String inside :
          List.of(
              "sh " + ringer,
              "tmux -S tmux.sock new 'sh " + ringer + "' \\; set destroy-unattached on")) {
        long before = control.total();
        Child terminal = rig.start("xterm", "-e", inside);
        Await.until(
            "the bells",
            () -> {
              Await.pace(1000);
              return control.total() >= before + BELLS;
            });
        boolean tmux = inside.startsWith("tmux");
        Report.atMost(
            tmux ? "tmux adds" : "a plain terminal adds",
            latest(control, "ringer") - plain,
            tmux ? 20 : 1,
            "ms");
        terminal.close();
      }
    }
  }

  private static double latest(ControlClient control, String command) {
    List<HistoryEntry> history = control.history();
    Samples samples = new Samples();
    history.subList(history.size() - BELLS, history.size()).stream()
        .map(HistoryEntry::getBell)
        .filter(bell -> bell.getCommand().equals(command))
        .forEach(bell -> samples.addNanos(bell.getAttributedNanos() - bell.getTimeNanos()));
    return samples.median();
  }
}
