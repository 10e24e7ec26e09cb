package belfry.bellctl.setup;

import static belfry.bellctl.setup.LinesSetting.append;
import static java.util.stream.Collectors.joining;

import belfry.agent.act.cue.Notifications;
import belfry.bellctl.client.Daemons;
import belfry.common.paths.UserPaths;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * The switches of Belfry's own that suit a desk. If the user has already turned one on or off, that
 * choice stands.
 */
public final class OwnSettings {
  public static final String NAME = "belfry";
  public static final String NOTIFY = "notify";
  public static final String SPEECH = "speech";

  /** {@code chosenBy} lists the options, with bars between, that settle the same question. */
  private record Switch(String line, String chosenBy, String purpose) {}

  private static final List<Switch> AGENT_SWITCHES =
      List.of(
          new Switch("signatures", "signatures|tone", "give each command a tune"),
          new Switch("typing = off", "typing", "keep your typing from beeping"));

  private static final Switch POPUP =
      new Switch(
          "popup",
          "popup|notify",
          "show a notification when a program you cannot see asks or fails");
  private static final Switch CALLOUT =
      new Switch(
          "callout", "callout|speak", "say aloud when a program you cannot see asks or fails");

  private OwnSettings() {}

  /** A desktop that cannot show a notification is told so. A login with no desktop is not. */
  static Integration notifyRow() {
    Advice noServer =
        Advice.limit(
            "no notification server answers; once one does, run bellctl setup notify, or add the line popup to xbelld.conf");
    Setting popup =
        desk ->
            Notifications.problem().isEmpty() || isChosen(POPUP)
                ? stillOpen(List.of(POPUP))
                : List.of(new Need(POPUP.purpose(), agentFile(UserPaths.config()), noServer));
    return Integration.of(
        NOTIFY, () -> Daemons.hasDesktop() || Notifications.problem().isEmpty(), popup, "");
  }

  static Integration speechRow() {
    Advice missing =
        Advice.limit(
            "install the package espeak-ng, and run bellctl setup speech, to " + CALLOUT.purpose());
    Setting speech =
        desk ->
            Integration.isInstalled("espeak-ng") || isChosen(CALLOUT)
                ? switches(List.of(CALLOUT)).needs(desk)
                : List.of(new Need(CALLOUT.purpose(), agentFile(UserPaths.config()), missing));
    return Integration.of(SPEECH, OwnSettings::suitsSpeech, speech, "");
  }

  /** It is of no use over ssh, and a shared speaker would tell a room of each user's failures. */
  private static boolean suitsSpeech() {
    return UserPaths.environment("SSH_CONNECTION", "").isEmpty()
        && AgentSettings.hasSoundd()
        && !AgentSettings.mayShareASpeaker();
  }

  static Integration row() {
    Setting quietInCalls =
        append(UserPaths.config().resolve("soundd.conf"), Syntax.PLAIN, "quiet-in-calls")
            .to("be quiet during a call")
            .doneIf(onOrOff("quiet-in-calls"));
    return Integration.of(
        NAME, () -> true, Setting.allOf(switches(AGENT_SWITCHES), quietInCalls), "");
  }

  private static Setting switches(List<Switch> switches) {
    return desk -> stillOpen(switches);
  }

  /** The switches that are still open go together, so that the user is asked once. */
  private static List<Need> stillOpen(List<Switch> switches) {
    List<Switch> open = switches.stream().filter(each -> !isChosen(each)).toList();
    if (open.isEmpty()) {
      return List.of();
    }
    String purpose = open.stream().map(Switch::purpose).collect(joining(" and "));
    List<String> lines = open.stream().map(Switch::line).toList();
    return List.of(
        new Need(purpose, agentFile(UserPaths.config()), new AddedLines(Syntax.XBELLD, lines)));
  }

  private static boolean isChosen(Switch choice) {
    // The files are searched too, since the agent can read nothing of one that is damaged.
    return AgentSettings.isGiven(choice.chosenBy())
        || Stream.of(UserPaths.config(), UserPaths.systemConfig())
            .anyMatch(
                directory -> SettingsFiles.has(agentFile(directory), onOrOff(choice.chosenBy())));
  }

  private static Path agentFile(Path directory) {
    return directory.resolve("xbelld.conf");
  }

  /** Matches a line that turns one of those options on or off. */
  private static String onOrOff(String options) {
    return "^[-+]*(" + options + ")\\b";
  }
}
