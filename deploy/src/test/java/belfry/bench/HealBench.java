package belfry.bench;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Lan;
import belfry.rig.Machines;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import belfry.rig.Stand;
import belfry.rig.XlibClient;
import java.util.List;
import java.util.stream.Stream;

/** How soon bells sound again after a fault ends. */
final class HealBench {
  private HealBench() {}

  static void run() {
    Report.heading(
        "From the end of a fault to the first audible bell, under TLS between two namespaces");
    try (Stand stand = new Stand(SoundServer.PULSEAUDIO)) {
      Rig rig = stand.rig;
      Machines machines = new Machines(rig);
      rig.xvfb();
      Child daemon = rig.soundd(machines.workstation, "--listen", Machines.WORKSTATION);
      machines.pair(machines.thinClient, "bench");
      rig.xbelld(machines.thinClient, "-server", Machines.WORKSTATION);
      XlibClient client = rig.client(Stand.CLASS);
      Await.pace(2000);

      for (int seconds : List.of(1, 5, 20)) {
        machines.cut();
        Await.pace(seconds * 1000L);
        machines.mend();
        Report.atMost("after a cut of " + seconds + " s", secondsToSound(stand, client), 2, "s");
      }
      daemon.kill();
      Await.pace(5000);
      rig.soundd(machines.workstation, "--listen", Machines.WORKSTATION);
      Report.atMost("after a restart of the daemon", secondsToSound(stand, client), 2, "s");
    }
  }

  private static double secondsToSound(Stand stand, XlibClient client) {
    long began = System.nanoTime();
    stand.monitor().clear();
    Await.until(
        "a bell",
        () -> {
          client.bell(0);
          return stand.monitor().nextOnset(100).isPresent();
        });
    return (System.nanoTime() - began) / 1e9;
  }

  static void move() {
    Report.heading(
        "From a speaker's change of address to the first audible bell, with -server auto");
    try (Stand stand = new Stand(SoundServer.PULSEAUDIO)) {
      Rig rig = stand.rig;
      Lan lan = new Lan(rig);
      Lan.Machine speaker = lan.add("speaker", 1);
      Lan.Machine pc = lan.add("pc", 2);
      Stream.of(speaker, pc).forEach(lan::startAvahi);
      rig.xvfb();
      lan.startSpeaker(speaker);
      rig.start(speaker.command(), "bellctl", "pair", "--token", "token").succeed();
      rig.xbelld(pc.command(), "-server", "auto", "-token", "token");
      XlibClient client = rig.client(Stand.CLASS);
      secondsToSound(stand, client);
      for (int address = 10; address < 14; address++) {
        Await.pace(4300);
        lan.move(speaker, address);
        Report.atMost("after a move", secondsToSound(stand, client), 5, "s");
      }
    }
  }
}
