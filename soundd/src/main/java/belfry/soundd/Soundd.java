package belfry.soundd;

import belfry.common.Clock;
import belfry.common.options.Command;
import belfry.common.options.Option;
import belfry.soundd.config.DaemonOptions;
import java.util.List;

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
      new Daemon(DaemonOptions.fromArguments(arguments), Clock.SYSTEM).run();
    }
    return 0;
  }
}
