package belfry.bellctl.setup;

import belfry.agent.config.AgentOptions;
import belfry.agent.config.CommandProfile;
import belfry.agent.config.Configuration;
import belfry.agent.decide.Policy;
import belfry.agent.decide.rules.Rules;
import belfry.agent.source.x11.DisplaySettings;
import belfry.agent.speaker.link.Calls;
import belfry.agent.speaker.link.Keyring;
import belfry.bellctl.client.Daemons;
import belfry.common.Failure;
import belfry.common.Programs;
import belfry.common.bell.EmbeddedDaemon;
import belfry.common.options.Settings;
import belfry.common.paths.UserPaths;
import java.nio.file.Files;
import java.util.Optional;
import java.util.ServiceLoader;

/** What an agent of this login is told by its files, its X resources and a pairing. */
public final class AgentSettings {
  private AgentSettings() {}

  /** Whether the daemon's package is installed. */
  public static boolean hasSoundd() {
    return ServiceLoader.load(EmbeddedDaemon.Provider.class).stream().findAny().isPresent();
  }

  /** Whether an option whose name matches the pattern has been given. */
  static boolean isGiven(String names) {
    Settings settings = read();
    return AgentOptions.all().stream()
        .anyMatch(option -> option.name().matches(names) && settings.get(option).isPresent());
  }

  /** Whether bells may go to another daemon than the agent's own, and so to a shared speaker. */
  static boolean mayShareASpeaker() {
    Settings settings = read();
    return settings.get(AgentOptions.SERVER).isPresent()
        || settings.get(AgentOptions.ESD_SERVER).isPresent()
        || !UserPaths.environment("ESPEAKER", "").isEmpty()
        || isPaired()
        || Daemons.nearest()
            .findControl()
            .flatMap(Calls::status)
            .filter(running -> running.getAgent().getServersCount() > 0)
            .isPresent();
  }

  private static boolean isPaired() {
    try {
      return Files.exists(Keyring.MACHINE_TOKEN)
          || Keyring.ofMachine().isPaired()
          || Keyring.ofUser().isPaired();
    } catch (Failure damagedPairing) {
      return true;
    }
  }

  /** Damaged settings count as none. Setup reports them when it tries to add to their file. */
  private static Settings read() {
    String resources = Daemons.display().isEmpty() ? "" : Programs.output("xrdb", "-query");
    CommandProfile noRules =
        new CommandProfile(() -> Rules.NONE, 0, Policy.XkbevdOptions.OFF, Optional.empty());
    try {
      return Configuration.read(new Settings(), noRules, new DisplaySettings(resources, "", ""))
          .settings();
    } catch (Failure damaged) {
      return new Settings();
    }
  }
}
