package belfry.agent;

import belfry.agent.config.AgentOptions;
import belfry.agent.config.CommandProfile;
import belfry.agent.decide.Policy;
import belfry.agent.decide.rules.Rules;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.options.Command;
import belfry.common.options.Option;
import belfry.common.options.Settings;
import belfry.common.paths.UserPaths;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The xkbevd command: the same agent behind xkbevd's flags and files. */
public final class Xkbevd {
  private static final Option<String> CONFIG =
      Option.text("cfg", "FILE", "the rules; - for standard input (~/.xkb/xkbevd.cf)");
  private static final Option<String> SOUND_COMMAND =
      Option.text("sc", "CMD", "play sounds with this command, not through soundd");
  private static final Option<String> SOUND_DIRECTORY =
      Option.text("sd", "DIR", "the directory of the rules' sounds");
  private static final Option<Boolean> BACKGROUND =
      Option.toggle("bg", "go to the background once ready");
  private static final Option<Boolean> SYNCH =
      Option.toggle("synch", "accepted, and changes nothing");
  private static final Option<Boolean> VERBOSE =
      Option.toggle("v", "print a line for each bell, and events that have no rule");
  private static final List<Option<?>> OWN =
      List.of(
          CONFIG,
          SOUND_COMMAND,
          SOUND_DIRECTORY,
          AgentOptions.DISPLAY,
          BACKGROUND,
          SYNCH,
          VERBOSE,
          AgentOptions.HELP,
          AgentOptions.VERSION);

  /** Short forms that would be ambiguous as abbreviations. */
  private static final Option<String> SHORT_DISPLAY = Option.text("d", "DISPLAY", "");

  private static final Option<Boolean> SHORT_HELP = Option.toggle("?", "");
  private static final List<Option<?>> SHORT =
      List.of(SHORT_DISPLAY, SHORT_HELP, Option.toggle("s", ""));

  private static final Path SYSTEM_RULES = Path.of("/usr/share/X11/xkb/xkbevd.cf");

  private Xkbevd() {}

  public static void main(String[] arguments) {
    List<Option<?>> own = Stream.concat(OWN.stream(), SHORT.stream()).toList();
    Command.run("xkbevd", () -> run(AgentOptions.parse(List.of(arguments), own)));
  }

  private static int run(Settings flags) {
    if (flags.isOn(AgentOptions.HELP) || flags.isOn(SHORT_HELP)) {
      System.out.print(
          "Usage: xkbevd [OPTION]...\nActs on XKB events as a file of rules says. See belfry-xkbevd(1).\nxbelld's options are taken too.\n\n"
              + Option.describe(OWN, "-"));
    } else if (flags.isOn(AgentOptions.VERSION)) {
      System.out.println("xkbevd (Belfry) " + Command.version());
    } else {
      boolean background = flags.isOn(BACKGROUND);
      flags.add(AgentOptions.NO_FORK, Boolean.toString(!background), "-bg");
      flags.get(SHORT_DISPLAY).ifPresent(display -> flags.add(AgentOptions.DISPLAY, display, "-d"));
      if (flags.isOn(VERBOSE)) {
        flags.add(AgentOptions.VERBOSE, "on", "-v");
      }
      Supplier<Rules> file = rules(flags.get(CONFIG));
      CommandProfile profile =
          new CommandProfile(
              () -> file.get().with(flags.get(SOUND_DIRECTORY), flags.get(SOUND_COMMAND)),
              100,
              new Policy.XkbevdOptions(!background || flags.isOn(VERBOSE), true),
              Optional.of("ImAlive"));
      new Agent(Startup.read(flags, profile), Clock.SYSTEM).run();
    }
    return 0;
  }

  private static Supplier<Rules> rules(Optional<String> named) {
    if (named.isEmpty()) {
      return () ->
          CommandProfile.firstOf(List.of(UserPaths.home().resolve(".xkb/xkbevd.cf"), SYSTEM_RULES));
    }
    if (!named.get().equals("-")) {
      return () -> CommandProfile.parse(Text.read(Path.of(named.get())), named.get());
    }
    try {
      Rules once = CommandProfile.parse(Text.read(System.in), "stdin");
      return () -> once;
    } catch (IOException e) {
      throw Failure.of("cannot read standard input", e);
    }
  }
}
