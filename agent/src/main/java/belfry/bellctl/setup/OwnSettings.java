package belfry.bellctl.setup;

import static belfry.bellctl.setup.LinesSetting.append;
import static java.util.stream.Collectors.joining;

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

  /** {@code chosenBy} lists the options, with bars between, that settle the same question. */
  private record Switch(String line, String chosenBy, String purpose) {}

  private static final List<Switch> AGENT_SWITCHES =
      List.of(
          new Switch("signatures", "signatures|tone", "give each command a tune"),
          new Switch("+typing", "typing", "silence bells that answer a key"));

  private OwnSettings() {}

  static Integration row() {
    Setting quietInCalls =
        append(UserPaths.config().resolve("soundd.conf"), Syntax.PLAIN, "quiet-in-calls")
            .to("be quiet during a call")
            .doneIf(onOrOff("quiet-in-calls"));
    return Integration.of(
        NAME, () -> true, Setting.allOf(OwnSettings::agentSwitches, quietInCalls), "");
  }

  /** The switches that are still open go together, so that the user is asked once. */
  private static List<Need> agentSwitches(Desk desk) {
    List<Switch> open = AGENT_SWITCHES.stream().filter(each -> !isChosen(each)).toList();
    if (open.isEmpty()) {
      return List.of();
    }
    String purpose = open.stream().map(Switch::purpose).collect(joining(" and "));
    List<String> lines = open.stream().map(Switch::line).toList();
    return List.of(
        new Need(purpose, agentFile(UserPaths.config()), new AddedLines(Syntax.XBELLD, lines)));
  }

  private static boolean isChosen(Switch choice) {
    return Stream.of(UserPaths.config(), UserPaths.systemConfig())
        .anyMatch(directory -> SettingsFiles.has(agentFile(directory), onOrOff(choice.chosenBy())));
  }

  private static Path agentFile(Path directory) {
    return directory.resolve("xbelld.conf");
  }

  /** Matches a line that turns one of those options on or off. */
  private static String onOrOff(String options) {
    return "^[-+]*(" + options + ")\\b";
  }
}
