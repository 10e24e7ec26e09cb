package belfry.agent.terminal;

import belfry.agent.bell.Job;
import belfry.agent.bell.TmuxWindow;
import belfry.common.Programs;
import belfry.common.Text;
import belfry.common.bell.Kind;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Asks tmux which window rang. Runs on the look-up thread.
 *
 * <p>tmux flags a hidden window that has rung, and keeps the flag until the window is visited; it
 * never flags the one on view. A bell is also output, so it moves the window's time of activity. So
 * the ringer is the one recently active window whose flag is new, or failing that, the one recently
 * active window that is flagged or on view.
 */
public final class Tmux {
  private static final int MAX_SERVERS = 64;
  private static final int SELECT_MILLIS = 2000;

  /** The most that a bell is taken to need from tmux to us. */
  private static final int TRANSIT_MILLIS = 150;

  private static final String PANE =
      "pane #{session_id} #{window_id} #{window_active} #{window_bell_flag} #{window_activity} #{window_panes} #{pane_pid} #{session_name}:#{window_index}";

  private record Window(
      String target,
      boolean onView,
      boolean flagged,
      long activeSeconds,
      boolean onePane,
      int pid,
      String label) {}

  /** The windows that were flagged at each server's last bell. */
  private final Map<List<String>, Set<String>> flagged = new HashMap<>();

  static boolean isClient(Foreground process) {
    return process.name().equals("tmux: client") || process.name().equals("tmux");
  }

  /** Brings a window into view. It may block. */
  public static void select(TmuxWindow window) {
    var unused =
        Programs.output(
            SELECT_MILLIS, command(window.server(), "select-window", "-t", window.target()));
  }

  /** None if tmux does not answer in time, or it cannot be told. */
  Job ringer(int client, long rungEpochMillis, int timeoutMillis) {
    List<String> server = serverOf(client);
    List<String[]> lines =
        Programs.output(
                timeoutMillis,
                command(
                    server,
                    "list-clients",
                    "-F",
                    "client #{client_pid} #{session_id}",
                    ";",
                    "list-panes",
                    "-a",
                    "-F",
                    PANE))
            .lines()
            .map(line -> line.split(" ", 9))
            .toList();
    String session =
        lines.stream()
            .filter(line -> line.length == 3 && line[1].equals(Integer.toString(client)))
            .map(line -> line[2])
            .findAny()
            .orElse("");
    Map<String, Window> windows = new HashMap<>();
    for (String[] line : lines) {
      if (line.length == 9
          && line[1].equals(session)
          && (line[5] + " " + line[7]).matches("\\d{1,18} \\d{1,9}")) {
        windows.put(
            line[2],
            new Window(
                line[1] + ":" + line[2],
                line[3].equals("1"),
                line[4].equals("1"),
                Long.parseLong(line[5]),
                line[6].equals("1"),
                Integer.parseInt(line[7]),
                line[8]));
      }
    }
    Set<String> before = remember(command(server, session), windows.values());
    List<Window> possible =
        windows.values().stream()
            .filter(
                window ->
                    (window.flagged() || window.onView())
                        && window.activeSeconds() >= (rungEpochMillis - TRANSIT_MILLIS) / 1000)
            .toList();
    List<Window> fresh =
        possible.stream()
            .filter(window -> window.flagged() && !before.contains(window.target()))
            .toList();
    List<Window> best = fresh.isEmpty() ? possible : fresh;
    return best.size() == 1 ? jobIn(server, best.get(0)) : Job.NONE;
  }

  private Set<String> remember(List<String> session, Collection<Window> windows) {
    if (flagged.size() > MAX_SERVERS) {
      flagged.clear();
    }
    Set<String> before =
        flagged.put(
            session,
            windows.stream()
                .filter(Window::flagged)
                .map(Window::target)
                .collect(Collectors.toSet()));
    return before == null ? Set.of() : before;
  }

  /** tmux does not say which pane of a window rang. */
  private static Job jobIn(List<String> server, Window window) {
    Foreground process = window.onePane() ? Foreground.ofSession(window.pid()) : Foreground.NONE;
    Job job = isClient(process) ? Job.NONE : process.asJob();
    return new Job(
        job.command(),
        Kind.NONE,
        job.dir(),
        Text.cut("tmux " + window.label() + (job.place().isEmpty() ? "" : ", " + job.place())),
        Optional.of(new TmuxWindow(server, window.target(), !window.onView())));
  }

  /** The client's own program, which is sure to suit its server, and its socket. */
  private static List<String> serverOf(int client) {
    return List.of("/proc/" + client + "/exe", "-u", "-S", TmuxSocket.of(client).toString());
  }

  private static List<String> command(List<String> server, String... words) {
    return Stream.concat(server.stream(), Stream.of(words)).toList();
  }
}
