package belfry.bellctl.setup;

import belfry.agent.identify.tmux.TmuxServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A badge on each tmux window that has a job, and a key for {@code bellctl focus}.
 *
 * <p>Neither is offered if the user's files or running servers show a window list or a binding of
 * their own. A plugin's choices cannot be read from a file, and the user may choose later. So each
 * line also looks for itself, whenever tmux reads it, and does nothing unless tmux's default is
 * there.
 */
final class TmuxExtras {
  private static final String KEY = "B";
  private static final String FOCUS = " focus >/dev/null 2>&1 || true";

  private static final List<String> FORMATS =
      List.of("window-status-format", "window-status-current-format");
  private static final String DEFAULT_FORMAT = "#I:#W#{?window_flags,#{window_flags}, }";
  private static final String BADGE = "#{?@belfry, [#{@belfry}],}";

  private static final Pattern CHOOSES_A_LIST =
      Pattern.compile("\\b(window-status(-current)?|status)-format\\b");
  private static final Pattern CHOOSES_A_KEY =
      Pattern.compile(
          "bellctl focus|\\bbind(-key)?(\\s+(-r|-T\\s*prefix|-N\\s*('[^']*'|\"[^\"]*\"|\\S+)))*\\s+[\"']?"
              + KEY
              + "[\"']?\\s");

  private TmuxExtras() {}

  static Integration row() {
    return Integration.of(
        TmuxSettings.NAME, () -> Integration.isInstalled(TmuxSettings.NAME), TmuxExtras::needs, "");
  }

  static void giveToRunningServers(String line) {
    // This is how tmux takes a line of its file's syntax from a command line.
    TmuxServer.running().forEach(server -> ask(server, "if-shell", "-F", "1", line));
  }

  /** Takes back what those lines of ours did, unless the user has changed it since. */
  static void takeFromRunningServers(String lines) {
    for (TmuxServer server : TmuxServer.running()) {
      for (String format : FORMATS) {
        if (lines.contains(BADGE) && option(server, format).equals(DEFAULT_FORMAT + BADGE)) {
          ask(server, "set-option", "-gwu", format);
        }
      }
      if (lines.contains(FOCUS) && binding(server).contains("bellctl" + FOCUS)) {
        ask(server, "unbind-key", KEY);
      }
    }
  }

  private static List<Need> needs(Desk desk) {
    Path file = TmuxServer.usualConfigFile();
    if (TmuxSettings.isAlsoAScript(file)) {
      return List.of();
    }
    List<String> lines = TmuxFiles.linesInUse();
    List<TmuxServer> servers = TmuxServer.running();
    List<Need> needs = new ArrayList<>();
    if (lines.stream().noneMatch(CHOOSES_A_LIST.asPredicate())
        && servers.stream().noneMatch(TmuxExtras::hasOwnList)) {
      needs.add(
          new Need("show who waits", file, new AddedLines(Syntax.TMUX, List.of(badgeLine()))));
    }
    if (lines.stream().noneMatch(CHOOSES_A_KEY.asPredicate())
        && servers.stream().allMatch(server -> binding(server).isEmpty())) {
      String purpose = "go to who waits with prefix " + KEY;
      needs.add(new Need(purpose, file, new AddedLines(Syntax.TMUX, List.of(keyLine()))));
    }
    return needs;
  }

  private static String badgeLine() {
    String quoted = DEFAULT_FORMAT.replaceAll("[#,}]", "#$0");
    List<String> tests =
        FORMATS.stream().map(name -> "#{==:#{" + name + "}," + quoted + "}").toList();
    List<String> appends =
        FORMATS.stream().map(name -> "set -ag " + name + " \"" + BADGE + "\"").toList();
    return "if -F '#{&&:" + String.join(",", tests) + "}' '" + String.join(" ; ", appends) + "'";
  }

  private static String keyLine() {
    return "if '! tmux list-keys -T prefix %s >/dev/null 2>&1' 'bind %s run-shell -b \"%s\"'"
        .formatted(KEY, KEY, Desk.control() + FOCUS);
  }

  /** A server that does not answer is taken to have no choices of its own. */
  private static boolean hasOwnList(TmuxServer server) {
    return FORMATS.stream()
        .map(format -> option(server, format))
        .anyMatch(value -> !value.isEmpty() && !value.equals(DEFAULT_FORMAT));
  }

  private static String option(TmuxServer server, String name) {
    return ask(server, "show-options", "-gwv", name);
  }

  private static String binding(TmuxServer server) {
    return ask(server, "list-keys", "-T", "prefix", KEY);
  }

  /** Returns nothing if the command fails, or the server hangs. */
  private static String ask(TmuxServer server, String... words) {
    try {
      return server.ask(words);
    } catch (IOException e) {
      return "";
    }
  }
}
