package belfry.bellctl.doctor;

import belfry.bellctl.setup.SettingsFiles;
import belfry.common.Text;
import belfry.common.options.Findings;
import belfry.v1.Finding;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Finds the settings of one tmux server that keep bells from us.
 *
 * <p>A bell must pass its window's {@code monitor-bell} and then its session's {@code bell-action}.
 * Only then does tmux run the {@code alert-bell} hook, and send a BEL unless {@code visual-bell} is
 * on. So our hook makes up for {@code visual-bell}, and for neither of the others.
 */
final class TmuxBellSettings {
  /** Runs a tmux command and returns what it printed. It is {@code TmuxServer.ask}, or a test's. */
  interface Questions {
    String ask(String... words) throws IOException;
  }

  /** An option, the value that lets every bell by, and what each harmful value does. */
  private record Option(String name, boolean ofWindow, String cure, Map<String, String> harms) {}

  private static final Option BELL_ACTION =
      new Option(
          "bell-action",
          false,
          "any",
          Map.of(
              "none", "it drops every bell",
              "current", "it drops the bells of all but the current window",
              "other", "it drops the current window's bells, even when you are elsewhere"));
  private static final Option VISUAL_BELL =
      new Option(
          "visual-bell", false, "both", Map.of("on", "it shows a message in place of each bell"));
  private static final Option MONITOR_BELL =
      new Option("monitor-bell", true, "on", Map.of("off", "it ignores bells"));

  private final Questions server;
  private final Path socket;
  private final List<Path> configFiles;

  /** The files are in the order that tmux reads them, and there is at least one. */
  TmuxBellSettings(Questions server, Path socket, List<Path> configFiles) {
    this.server = server;
    this.socket = socket;
    this.configFiles = configFiles;
  }

  List<Finding> find() throws IOException {
    List<Finding> findings = new ArrayList<>();
    for (Option option : List.of(BELL_ACTION, VISUAL_BELL, MONITOR_BELL)) {
      examine(option, findings);
    }
    return findings;
  }

  private void examine(Option option, List<Finding> findings) throws IOException {
    String scope = option.ofWindow() ? "-w" : "-";
    boolean hookMakesUp = option.equals(VISUAL_BELL);
    String global = server.ask("show-options", scope + "gv", option.name());
    boolean globalHarms =
        option.harms().containsKey(global)
            && !(hookMakesUp && isOurHook(server.ask("show-options", "-gq", "alert-bell")));
    for (Map.Entry<String, String> target : targetsToAsk(option).entrySet()) {
      String id = target.getKey();
      if (hookMakesUp && isOurHook(server.ask("show-options", "-Aq", "-t", id, "alert-bell"))) {
        continue;
      }
      String own = server.ask("show-options", scope + "qv", "-t", id, option.name());
      if (option.harms().containsKey(own)) {
        findings.add(finding(option, own, " in " + target.getValue(), cureOne(option, own, id)));
      } else if (own.isEmpty()) {
        // This one inherits the global value. Even visual-bell can do harm here despite our
        // global hook, because a session's own alert-bell hook hides the global one.
        globalHarms |= option.harms().containsKey(global);
      }
    }
    if (globalHarms) {
      findings.add(finding(option, global, "", cureAll(option)));
    }
  }

  /** The sessions or windows where the value in force may be harmful: their names, by their ids. */
  private Map<String, String> targetsToAsk(Option option) throws IOException {
    String value = "#{" + option.name() + "} ";
    String answer =
        option.ofWindow()
            ? server.ask(
                "list-windows",
                "-a",
                "-F",
                value + "#{window_id} window #{session_name}:#{window_index}")
            : server.ask("list-sessions", "-F", value + "#{session_id} session #{session_name}");
    Map<String, String> targets = new LinkedHashMap<>();
    for (String line : answer.lines().toList()) {
      String[] field = line.split(" ", 3);
      // In a format, tmux prints the value "off" as 0.
      if (field.length == 3
          && option.harms().containsKey(field[0].equals("0") ? "off" : field[0])) {
        targets.putIfAbsent(field[1], field[2]);
      }
    }
    return targets;
  }

  private static boolean isOurHook(String hooks) {
    return hooks.contains("belfry-ring");
  }

  private Finding finding(Option option, String value, String where, String remedy) {
    return Findings.of(
        "tmux at "
            + socket
            + " has "
            + option.name()
            + " "
            + value
            + where
            + ", so "
            + option.harms().get(value),
        remedy);
  }

  /**
   * Sets the global option in the server, and in a new last line of the user's file. A last line
   * wins over whatever set the option before: a line above, a plug-in or the system's file.
   */
  private String cureAll(Option option) {
    String set = (option.ofWindow() ? "set -wg " : "set -g ") + option.name() + " " + option.cure();
    return tmux(set)
        + " && "
        + SettingsFiles.appendCommand(configFiles.get(configFiles.size() - 1), set);
  }

  /**
   * Sets the option of one session or window. A global line would not override that, so the cure
   * instead edits each line of the user's files that has the harmful value.
   */
  private String cureOne(Option option, String value, String id) {
    String now =
        tmux(
            (option.ofWindow() ? "set -w -t " : "set -t ")
                + Text.shellWord(id)
                + " "
                + option.name()
                + " "
                + option.cure());
    // This pattern means the same to Java and to sed -E.
    String setting = "(" + option.name() + "\\s+[\"']?)" + value;
    Pattern pattern = Pattern.compile(setting);
    String files =
        configFiles.stream()
            .filter(file -> SettingsFiles.linesInUse(file).stream().anyMatch(pattern.asPredicate()))
            .map(file -> Text.shellWord(file.toString()))
            .collect(Collectors.joining(" "));
    return files.isEmpty()
        ? now
        : now
            + " && sed -E -i --follow-symlinks "
            + Text.shellWord("s/" + setting + "/\\1" + option.cure() + "/g")
            + " "
            + files;
  }

  private String tmux(String command) {
    return "tmux -S " + Text.shellWord(socket.toString()) + " " + command;
  }
}
