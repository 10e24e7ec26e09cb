package belfry.agent.identify.tmux;

import belfry.agent.bell.Pane;
import belfry.agent.bell.Sight;
import belfry.agent.identify.place.Multiplexer;
import belfry.common.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The clients and panes of one tmux server at one moment. */
record TmuxListing(List<String> server, int serverPid, List<Attached> clients, List<Row> rows) {
  /**
   * tmux takes a client to be focused until it hears otherwise. So that is believed only if it has
   * asked the terminal for reports, and has had some input from it.
   */
  private static final String FOCUSED =
      "#{focus-events}#{m:*focus*,#{client_termfeatures}}#{m:*focused*,#{client_flags}}#{!=:#{client_activity},#{client_created}}";

  /** The command whose answer {@link #parse} reads. */
  static final List<String> QUESTION =
      List.of(
          "list-clients",
          "-F",
          "client #{client_control_mode} #{client_pid} #{client_activity} "
              + FOCUSED
              + " #{session_id} #{client_name}",
          ";",
          "list-panes",
          "-a",
          "-F",
          "pane #{pid} #{pane_pid} #{window_activity}"
              + " #{window_active}#{window_bell_flag}#{window_zoomed_flag}#{pane_active}"
              + " #{session_id} #{window_id} #{pane_id} #{window_index} #{pane_index} #{session_name}");

  /** A client in control mode shows nothing in a terminal. */
  private static final Pattern CLIENT =
      Pattern.compile("client 0 (\\d{1,9}) (\\d{1,18}) (\\S*) (\\S+) (.+)");

  private static final Pattern PANE =
      Pattern.compile(
          "pane (\\d{1,9}) (\\d{1,9}) (\\d{1,18}) ([01]{4})" + " (\\S+)".repeat(5) + " (.*)");

  /** A client, and the session that it shows. */
  record Attached(int pid, long activeSeconds, boolean focused, String session, String name) {}

  /**
   * One pane in one session. A window may be linked into several.
   *
   * @param current its window is the one that the session shows
   * @param flagged its window has rung and not been visited since
   * @param active it is the pane of its window that gets the keys
   */
  record Row(
      Pane ids,
      int leader,
      long activeSeconds,
      boolean current,
      boolean flagged,
      boolean zoomed,
      boolean active,
      String sessionName,
      String windowIndex,
      String paneIndex) {}

  static TmuxListing parse(List<String> server, String answer) {
    List<Attached> clients = new ArrayList<>();
    List<Row> rows = new ArrayList<>();
    int serverPid = 0;
    for (String line : answer.split("\n", -1)) {
      Matcher client = CLIENT.matcher(line);
      Matcher pane = PANE.matcher(line);
      if (client.matches()) {
        clients.add(
            new Attached(
                Integer.parseInt(client.group(1)),
                Long.parseLong(client.group(2)),
                client.group(3).equals("1111"),
                client.group(4),
                client.group(5)));
      } else if (pane.matches()) {
        serverPid = Integer.parseInt(pane.group(1));
        String flags = pane.group(4);
        rows.add(
            new Row(
                new Pane(server, serverPid, pane.group(5), pane.group(6), pane.group(7)),
                Integer.parseInt(pane.group(2)),
                Long.parseLong(pane.group(3)),
                flags.charAt(0) == '1',
                flags.charAt(1) == '1',
                flags.charAt(2) == '1',
                flags.charAt(3) == '1',
                pane.group(10),
                pane.group(8),
                pane.group(9)));
      }
    }
    clients.sort(Comparator.comparingLong(Attached::activeSeconds).reversed());
    return new TmuxListing(server, serverPid, clients, rows);
  }

  List<Row> where(Predicate<Row> test) {
    return rows.stream().filter(test).toList();
  }

  /**
   * As much as some rows of one session have in common: the pane, else the window, else the
   * session.
   */
  Multiplexer.PaneFacts describe(List<Row> possible) {
    if (possible.isEmpty()) {
      return Multiplexer.PaneFacts.unknown("tmux");
    }
    Row first = possible.get(0);
    Pane ids = first.ids();
    Set<String> windows = new HashSet<>();
    possible.forEach(row -> windows.add(serverPid + row.ids().window()));
    boolean oneWindow = windows.size() == 1;
    boolean onePane = possible.size() == 1;
    boolean split = panesOf(ids.session(), ids.window()).size() > 1;
    List<Multiplexer.Client> showing = new ArrayList<>();
    for (Attached client : clients) {
      List<Row> there = panesOf(client.session(), ids.window());
      if (!there.isEmpty()) {
        boolean shown = oneWindow && there.get(0).current();
        showing.add(
            new Multiplexer.Client(
                client.pid(), shown ? sightOf(possible) : Sight.HIDDEN, client.focused()));
      }
    }
    showing.sort(Comparator.comparing(client -> client.sight() == Sight.HIDDEN));
    return new Multiplexer.PaneFacts(
        Text.cut(
            "tmux "
                + first.sessionName()
                + (oneWindow ? ":" + first.windowIndex() : "")
                + (onePane && split ? "." + first.paneIndex() : "")),
        Optional.of(
            new Pane(
                server,
                serverPid,
                ids.session(),
                oneWindow ? ids.window() : "",
                onePane ? ids.pane() : "")),
        onePane ? first.leader() : 0,
        showing,
        windows);
  }

  List<Row> panesOf(String session, String window) {
    return where(row -> row.ids().session().equals(session) && row.ids().window().equals(window));
  }

  /** Of one of these panes, in a window that is shown. A zoom hides all but the active pane. */
  private static Sight sightOf(List<Row> possible) {
    if (possible.stream().anyMatch(row -> row.zoomed() && !row.active())) {
      return Sight.HIDDEN;
    }
    return possible.stream().anyMatch(Row::active) ? Sight.ACTIVE : Sight.VISIBLE;
  }
}
