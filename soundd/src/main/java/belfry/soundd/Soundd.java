package belfry.soundd;

import belfry.common.Clock;
import belfry.common.options.Command;
import belfry.common.options.Option;
import belfry.common.options.Readiness;
import belfry.common.options.Settings;
import belfry.common.posix.Signals;
import belfry.soundd.config.DaemonOptions;
import java.util.List;
import java.util.concurrent.Semaphore;

/** The soundd command. */
public final class Soundd {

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
      serveUntilEnded(DaemonOptions.fromArguments(arguments));
    }
    return 0;
  }

  private static void serveUntilEnded(Settings flags) {
    try (Daemon daemon = new Daemon(flags, Clock.SYSTEM)) {
      Semaphore ended = new Semaphore(0);
      Command.onTermination(ended::release);
      Signals.onHangup(() -> Command.reload(daemon::reload));
      daemon.start();
      Readiness.ready(true);
      ended.acquireUninterruptibly();
    }
  }
}
