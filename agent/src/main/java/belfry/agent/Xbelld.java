package belfry.agent;

import belfry.agent.config.AgentOptions;
import belfry.agent.config.CommandProfile;
import belfry.common.Clock;
import belfry.common.options.Command;
import belfry.common.options.Option;
import belfry.common.options.Settings;
import java.util.List;

/** The xbelld command. */
public final class Xbelld {
  private Xbelld() {}

  public static void main(String[] arguments) {
    Command.run("xbelld", () -> run(AgentOptions.parse(List.of(arguments))));
  }

  private static int run(Settings flags) {
    if (flags.isOn(AgentOptions.HELP)) {
      System.out.print(
          "Usage: xbelld [OPTION]...\nPlays a sound for each bell, chosen by the program that rang. See xbelld(1).\n"
              + "-flag turns a switch on and +flag turns it off; a flag may be abbreviated.\n\n"
              + Option.describe(AgentOptions.EVERYDAY, "-")
              + "\n"
              + Option.describe(
                  AgentOptions.all().stream()
                      .filter(option -> !AgentOptions.EVERYDAY.contains(option))
                      .toList(),
                  "-"));
    } else if (flags.isOn(AgentOptions.VERSION)) {
      System.out.println("xbelld (Belfry) " + Command.version());
    } else {
      new Agent(Startup.read(flags, CommandProfile.ofXbelld()), Clock.SYSTEM).run();
    }
    return 0;
  }
}
