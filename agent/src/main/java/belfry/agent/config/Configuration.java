package belfry.agent.config;

import belfry.agent.decide.Policy;
import belfry.agent.decide.rules.Action;
import belfry.agent.decide.rules.Rules;
import belfry.agent.decide.rules.Template;
import belfry.agent.desktop.FlashStyle;
import belfry.agent.source.x11.DisplaySettings;
import belfry.agent.source.x11.DisplaySource;
import belfry.agent.source.x11.XResources;
import belfry.agent.speaker.link.Keyring;
import belfry.common.options.ConfigFile;
import belfry.common.options.Option;
import belfry.common.options.Settings;
import belfry.common.paths.Address;
import belfry.common.paths.UserPaths;
import belfry.v1.Synthesis;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * All that the agent was told, at one moment. A flag beats a resource, which beats the user's file,
 * which beats the machine's.
 */
public record Configuration(
    Settings settings, CommandProfile profile, Rules rules, String desktopTheme) {
  public static final String FILE = "xbelld.conf";

  /** The flags over the files: all that can be known before a display is chosen. */
  public static Settings withoutResources(Settings flags) {
    return flags.over(files());
  }

  public static Configuration read(
      Settings flags, CommandProfile profile, DisplaySettings display) {
    Settings files = files();
    Settings early = flags.over(files);
    // As in Xt, a resource is not read if its flag is given, so a faulty one is then no error.
    Map<String, Option<?>> wanted = new HashMap<>(AgentOptions.RESOURCES);
    wanted.values().removeIf(option -> flags.get(option).isPresent());
    Settings resources =
        XResources.read(
            early.get(AgentOptions.NAME).orElse(UserPaths.environment("RESOURCE_NAME", "xbelld")),
            early.get(AgentOptions.CLASS).orElse("XBellD"),
            early.all(AgentOptions.XRM),
            wanted,
            display);
    Settings settings = flags.over(resources).over(files);
    if (!namesSpeaker(settings) && Keyring.ofMachine().isPaired()) {
      settings.add(AgentOptions.SERVER, Address.AUTO.toString(), "bellctl pair --system");
    } else if (Files.exists(Keyring.MACHINE_TOKEN)) {
      // The machine has a token and is about to enrol, so the agent waits for that however it was
      // started.
      settings.add(AgentOptions.STANDBY, "on", Keyring.MACHINE_TOKEN.toString());
    }
    return new Configuration(settings, profile, profile.rules().get(), display.soundTheme());
  }

  /** Whether a pairing of the machine would change where bells go. */
  public boolean followsPairing() {
    return !namesSpeaker(settings);
  }

  private static boolean namesSpeaker(Settings settings) {
    return Stream.of(AgentOptions.SERVER, AgentOptions.ESD_SERVER, AgentOptions.OUTPUT)
        .anyMatch(option -> settings.get(option).isPresent());
  }

  public boolean isOn(Option<Boolean> option) {
    return settings.isOn(option);
  }

  /** The options that were given by any means, spelt as flags. */
  public List<String> flags() {
    List<Option<?>> lasting = new ArrayList<>(AgentOptions.all());
    lasting.retainAll(AgentOptions.RESOURCES.values());
    lasting.remove(AgentOptions.NO_FORK);
    return settings.spell(lasting, "-", "+%s");
  }

  public Policy policy() {
    FlashStyle flash =
        new FlashStyle(
            settings.get(AgentOptions.FLASH_COLOR).orElse(FlashStyle.DEFAULT.rgb()),
            settings.get(AgentOptions.FLASH_TIME).orElse(FlashStyle.DEFAULT.millis()));
    return new Policy(
        settings.get(AgentOptions.VOLUME).orElse(profile.defaultVolume()),
        settings.get(AgentOptions.MULTI).orElse(true),
        synthesis(),
        isOn(AgentOptions.UNFOCUSED),
        settings.get(AgentOptions.TYPING).orElse(true),
        isOn(AgentOptions.DND),
        settings.get(AgentOptions.REMIND).orElse(0L),
        cues(),
        alerts(),
        flash,
        rules,
        profile.xkbevd());
  }

  private Synthesis synthesis() {
    if (isOn(AgentOptions.TONE)) {
      return Synthesis.SYNTHESIS_TONE;
    }
    return isOn(AgentOptions.SIGNATURES)
        ? Synthesis.SYNTHESIS_SIGNATURE
        : Synthesis.SYNTHESIS_UNSPECIFIED;
  }

  private List<Action> cues() {
    List<Action> cues = new ArrayList<>();
    if (isOn(AgentOptions.FLASH_SCREEN)) {
      cues.add(Action.Simple.FLASH_SCREEN);
    } else if (isOn(AgentOptions.FLASH)) {
      cues.add(Action.Simple.FLASH_WINDOW);
    }
    if (isOn(AgentOptions.URGENT)) {
      cues.add(Action.Simple.URGENT);
    }
    if (isOn(AgentOptions.SPEAK)) {
      cues.add(new Action.Say(new Template("")));
    }
    if (isOn(AgentOptions.NOTIFY)) {
      cues.add(new Action.Notify(new Template("")));
    }
    return cues;
  }

  private List<Action> alerts() {
    List<Action> alerts = new ArrayList<>();
    if (isOn(AgentOptions.CALLOUT) && !isOn(AgentOptions.SPEAK)) {
      alerts.add(new Action.Say(new Template("")));
    }
    if (isOn(AgentOptions.POPUP) && !isOn(AgentOptions.NOTIFY)) {
      alerts.add(new Action.Notify(new Template("")));
    }
    return alerts;
  }

  public DisplaySource.Interests interests() {
    return new DisplaySource.Interests(
        profile.xkbevd().printsUnmatched() || rules.hasAccessX(),
        profile.xkbevd().printsUnmatched() || rules.hasMessages(),
        settings.get(AgentOptions.FORCED).orElse(true),
        isOn(AgentOptions.LOCK_TONES));
  }

  private static Settings files() {
    List<Option<?>> options = new ArrayList<>(AgentOptions.all());
    options.removeAll(List.of(AgentOptions.HELP, AgentOptions.VERSION));
    ConfigFile format = new ConfigFile(options, "xbelld -help");
    return format
        .read(UserPaths.config().resolve(FILE))
        .over(format.read(UserPaths.systemConfig().resolve(FILE)));
  }
}
