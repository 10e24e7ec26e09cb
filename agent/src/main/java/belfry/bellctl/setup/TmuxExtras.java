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
  private static final Pattern BINDS_THE_KEY =
      Pattern.compile(
          "\\bbind(-key)?(\\s+(-r|-T\\s*prefix|-N\\s*('[^']*'|\"[^\"]*\"|\\S+)))*\\s+[\"']?"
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

  /**
   * Takes back what those lines of ours did, unless the user has changed it since. The lines have
   * left the file, so any like them that is still there is the user's own.
   */
  static void takeFromRunningServers(String lines) {
    String kept = String.join("\n", TmuxFiles.linesInUse());
    boolean takesBadge = lines.contains(BADGE) && !kept.contains(BADGE);
    boolean takesKey = lines.contains(FOCUS) && kept.lines().noneMatch(TmuxExtras::bindsOurCommand);
    for (TmuxServer server : TmuxServer.running()) {
      for (String format : FORMATS) {
        if (takesBadge && option(server, format).equals(DEFAULT_FORMAT + BADGE)) {
          ask(server, "set-option", "-gwu", format);
        }
      }
      if (takesKey && binding(server).contains("bellctl" + FOCUS)) {
        ask(server, "unbind-key", KEY);
      }
    }
  }

  private static boolean bindsOurCommand(String line) {
    return BINDS_THE_KEY.matcher(line).find() && line.contains("bellctl" + FOCUS);
  }

  private static List<Need> needs(Desk desk) {
    Path file = TmuxServer.usualConfigFile();
    boolean mayAppend = !TmuxSettings.isAlsoAScript(file);
    List<String> lines = TmuxFiles.linesInUse();
    List<TmuxServer> servers = TmuxServer.running();
    List<Need> needs = new ArrayList<>();
    if (lines.stream().noneMatch(line -> line.contains("@belfry"))) {
      boolean isFree =
          mayAppend
              && lines.stream().noneMatch(CHOOSES_A_LIST.asPredicate())
              && servers.stream().noneMatch(TmuxExtras::hasOwnList);
      Addition badge = isFree ? new AddedLines(Syntax.TMUX, List.of(badgeLine())) : ownList(file);
      needs.add(new Need("mark each window where a job waits for you", file, badge));
    }
    if (lines.stream().noneMatch(line -> line.contains("bellctl focus"))) {
      boolean isFree =
          mayAppend
              && lines.stream().noneMatch(BINDS_THE_KEY.asPredicate())
              && servers.stream().allMatch(server -> binding(server).isEmpty());
      Addition key = isFree ? new AddedLines(Syntax.TMUX, List.of(keyLine())) : ownKey(file);
      needs.add(new Need("make prefix " + KEY + " jump to the job that waits", file, key));
    }
    return needs;
  }

  private static Advice ownList(Path file) {
    return Advice.limit(
        "your window list is left as it is; to mark the windows where a job waits, add "
            + BADGE
            + " to its window-status-format"
            + whereToAdd(file));
  }

  private static Advice ownKey(Path file) {
    return Advice.limit(
        "your keys are left as they are; add bind KEY run-shell -b \""
            + Desk.control()
            + FOCUS
            + "\" for a key that jumps to the job that waits"
            + whereToAdd(file));
  }

  private static String whereToAdd(Path file) {
    return TmuxSettings.isAlsoAScript(file) ? ", in " + TmuxSettings.localFile(file) : "";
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
