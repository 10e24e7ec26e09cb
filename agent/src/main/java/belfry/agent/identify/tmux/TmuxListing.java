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
   * tmux assumes that a client has the focus until it hears otherwise. We believe it only if all
   * four digits of this format are 1: focus events are on, the terminal supports them, the client
   * is flagged as focused, and the terminal has sent some input.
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

  /** Matches no client in control mode, because such a client shows nothing in a terminal. */
  private static final Pattern CLIENT =
      Pattern.compile("client 0 (\\d{1,9}) (\\d{1,18}) (\\S*) (\\S+) (.+)");

  private static final Pattern PANE =
      Pattern.compile(
          "pane (\\d{1,9}) (\\d{1,9}) (\\d{1,18}) ([01]{4})" + " (\\S+)".repeat(5) + " (.*)");

  /** A client, and the session that it shows. */
  record Attached(int pid, long activeSeconds, boolean focused, String session, String name) {}

  /**
   * One pane in one session. A window may be linked into several sessions, and its panes then have
   * a row for each.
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
   * Describes what some rows of one session have in common: their pane, or else their window, or
   * else just the session.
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
    Pane common =
        new Pane(
            server,
            serverPid,
            ids.session(),
            oneWindow ? ids.window() : "",
            onePane ? ids.pane() : "");
    return new Multiplexer.PaneFacts(
        labelOf(first, oneWindow, onePane),
        Optional.of(common),
        onePane ? first.leader() : 0,
        clientsFor(ids.window(), oneWindow ? sightOf(possible) : Sight.HIDDEN),
        windows);
  }

  /** Such as {@code tmux work:2.1}. A pane is numbered only if its window is split. */
  private String labelOf(Row row, boolean windowIsKnown, boolean paneIsKnown) {
    String label = "tmux " + row.sessionName();
    if (windowIsKnown) {
      label += ":" + row.windowIndex();
    }
    if (paneIsKnown && panesOf(row.ids().session(), row.ids().window()).size() > 1) {
      label += "." + row.paneIndex();
    }
    return Text.cut(label);
  }

  /** The clients whose sessions have that window. Those that show it now come first. */
  private List<Multiplexer.Client> clientsFor(String window, Sight ifCurrent) {
    List<Multiplexer.Client> found = new ArrayList<>();
    for (Attached client : clients) {
      List<Row> there = panesOf(client.session(), window);
      if (!there.isEmpty()) {
        Sight sight = there.get(0).current() ? ifCurrent : Sight.HIDDEN;
        found.add(new Multiplexer.Client(client.pid(), sight, client.focused()));
      }
    }
    found.sort(Comparator.comparing(client -> client.sight() == Sight.HIDDEN));
    return found;
  }

  List<Row> panesOf(String session, String window) {
    return where(row -> row.ids().session().equals(session) && row.ids().window().equals(window));
  }

  /**
   * How well the current window shows a pane that is one of these. A zoom hides all but the active
   * pane.
   */
  private static Sight sightOf(List<Row> possible) {
    if (possible.stream().anyMatch(row -> row.zoomed() && !row.active())) {
      return Sight.HIDDEN;
    }
    return possible.stream().anyMatch(Row::active) ? Sight.ACTIVE : Sight.VISIBLE;
  }
}
