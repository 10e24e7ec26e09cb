package belfry.agent.identify.zellij;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.Failure;
import belfry.common.Text;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Names a pane as its user sees it, since zellij never shows a pane's id. A server writes its
 * titles to a file every second. That may be out of date, so it is used only for words.
 */
final class PaneTitles {
  private PaneTitles() {}

  static String describe(ProcessTable processes, ZellijSession session, String id) {
    String cache = processes.variable(session.server(), "XDG_CACHE_HOME");
    if (cache.isEmpty()) {
      cache = processes.variable(session.server(), "HOME") + "/.cache";
    }
    String version = session.versionDirectory().getFileName().toString();
    Path file =
        Path.of(cache, "zellij", version, "session_info", session.name(), "session-metadata.kdl");
    try {
      return describe(Text.read(file), id);
    } catch (Failure unreadable) {
      return describe("", id);
    }
  }

  static String describe(String metadata, String id) {
    Optional<String> pane =
        find(metadata, "^ +id " + Pattern.quote(id) + "\n +is_plugin false\n((?: {8}.*\n)*)");
    Optional<String> title = pane.flatMap(lines -> find(lines, "^ +title (.*)"));
    Optional<String> tab =
        pane.flatMap(lines -> find(lines, "^ +tab_position (\\d+)"))
            .flatMap(position -> find(metadata, "^ +position " + position + "\n +name (.*)"));
    return title.isPresent() && tab.isPresent()
        ? Text.cut("the pane " + title.get() + " of the tab " + tab.get())
        : "the pane whose $ZELLIJ_PANE_ID is " + id;
  }

  private static Optional<String> find(String text, String pattern) {
    Matcher match = Pattern.compile(pattern, Pattern.MULTILINE).matcher(text);
    return match.find() ? Optional.of(match.group(1)) : Optional.empty();
  }
}
