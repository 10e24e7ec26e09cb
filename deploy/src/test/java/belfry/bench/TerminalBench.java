package belfry.bench;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.ControlClient;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import belfry.rig.Stand;
import belfry.v1.HistoryEntry;
import java.util.List;

/** What it costs a bell to learn its command and its place, by the stamps that it carries. */
final class TerminalBench {
  private static final int BELLS = Integer.getInteger("bells", 30);

  private TerminalBench() {}

  static void run() {
    Report.heading(
        "From the agent's first sight of a bell until it knows who rang and where, median of "
            + BELLS
            + " (ms)");
    try (Stand stand = new Stand(SoundServer.PULSEAUDIO)) {
      Rig rig = stand.rig;
      Stand.Handler handler = stand.embedded();
      ControlClient control = ControlClient.ofDisplay(rig, handler.display());
      Await.pace(2000);
      DelayBench.ringInTurn(stand, List.of(handler), BELLS);
      double plain = latest(control, "");
      Report.line("with no look-up %.2f", plain);
      for (String ring : List.of("printf '\\a'", "belfry-ring")) {
        String ringer = "sh " + rig.write("ringer", "while sleep 0.3; do " + ring + "; done");
        String what = ring.equals("belfry-ring") ? "belfry-ring" : "a BEL";
        Report.atMost(
            what + " in a plain terminal adds", time(rig, control, ringer) - plain, 2, "ms");
        String tmux = "tmux -S tmux.sock new '" + ringer + "' \\; set destroy-unattached on";
        Report.atMost(what + " under tmux adds", time(rig, control, tmux) - plain, 20, "ms");
      }
    }
  }

  private static double time(Rig rig, ControlClient control, String command) {
    long before = control.total();
    try (Child terminal = rig.start("xterm", "-e", command)) {
      Await.until(
          () -> "the bells of " + terminal,
          () -> {
            Await.pace(1000);
            return control.total() >= before + BELLS;
          });
      return latest(control, "ringer");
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
