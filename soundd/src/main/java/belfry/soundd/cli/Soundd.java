package belfry.soundd.cli;

import belfry.common.Address;
import belfry.common.BellWords;
import belfry.common.Sockets;
import belfry.common.cli.Command;
import belfry.common.cli.Option;
import belfry.common.cli.Readiness;
import belfry.common.cli.Settings;
import belfry.common.posix.Signals;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The soundd command. */
public final class Soundd {
  private static final Logger LOG = LoggerFactory.getLogger(Soundd.class);

  private Soundd() {}

  public static void main(String[] arguments) {
    Command.run("soundd", () -> run(List.of(arguments)));
  }

  private static int run(List<String> arguments) {
    if (arguments.contains("--help") || arguments.contains("-h")) {
      System.out.print(
          "Usage: soundd [OPTION]...\nPlays the bells that agents send it. See soundd(1).\n\n"
              + Option.describe(DaemonOptions.ALL, "--")
              + "  --help, --version\n");
    } else if (arguments.contains("--version")) {
      System.out.println("soundd (Belfry) " + Command.version());
    } else {
      serve(DaemonOptions.fromArguments(arguments));
    }
    return 0;
  }

  private static void serve(Settings flags) {
    Settings settings = withEspeaker(flags.over(DaemonOptions.fromFile()));
    Semaphore ended = new Semaphore(0);
    Frontage frontage = new Frontage();
    try (Daemon daemon = new Daemon(settings, frontage::showHealth);
        frontage) {
      Runnable reload = () -> daemon.reload(flags.over(DaemonOptions.fromFile()));
      Signals.onTermination(ended::release);
      Signals.onHangup(() -> Command.reload(reload));
      if (settings.isOn(DaemonOptions.VERBOSE)) {
        daemon.ledger.watch(
            entry -> LOG.info("{}", BellWords.describe(entry.getBell(), entry.getOutcome())));
      }
      daemon.playback.awaitFirstAttempt();
      List<Address> addresses = frontage.open(daemon, settings);
      daemon.serveControl(
          Sockets.control().isLive() ? Sockets.spareControl() : Sockets.control(), reload);
      if (settings.isOn(DaemonOptions.VERBOSE)) {
        LOG.info("listening on {}", addresses);
      }
      Readiness.ready(true);
      ended.acquireUninterruptibly();
    }
  }

  /** $ESPEAKER names the default output, unless we serve EsounD and so may be what it names. */
  private static Settings withEspeaker(Settings settings) {
    String speaker = Objects.requireNonNullElse(System.getenv("ESPEAKER"), "");
    if (!speaker.isEmpty()
        && settings.get(DaemonOptions.OUTPUT).isEmpty()
        && settings.get(DaemonOptions.ESD).isEmpty()) {
      settings.add(DaemonOptions.OUTPUT, "esd:" + speaker, "ESPEAKER");
    }
    return settings;
  }
}
