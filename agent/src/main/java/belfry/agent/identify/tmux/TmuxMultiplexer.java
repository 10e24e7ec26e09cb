package belfry.agent.identify.tmux;

import belfry.agent.bell.Pane;
import belfry.agent.identify.place.Multiplexer;
import belfry.agent.identify.process.ProcessTable;
import belfry.common.Programs;
import belfry.common.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;

/** Asks tmux about its panes, and tells it to show one. Each question runs one tmux command. */
public final class TmuxMultiplexer implements Multiplexer {
  /** Less than the time that a bell waits to be identified. */
  private static final int ANSWER_MILLIS = 250;

  private static final int SHOW_MILLIS = 2000;

  /** {@link TmuxHook} sets this to the window that rang. A user's own hook may leave it out. */
  private static final String WINDOW_VARIABLE = "BELFRY_TMUX_WINDOW";

  private static final String BADGE = "@belfry";

  private final ProcessTable processes;
  private final TmuxRingers ringers;
  private final BiFunction<Integer, List<String>, String> run;

  public TmuxMultiplexer(ProcessTable processes) {
    this(processes, Programs::output);
  }

  /** {@code run} returns what a command prints within that many milliseconds, or nothing. */
  TmuxMultiplexer(ProcessTable processes, BiFunction<Integer, List<String>, String> run) {
    this.processes = processes;
    this.run = run;
    ringers = new TmuxRingers(processes);
  }

  @Override
  public boolean isCalled(String processName) {
    return processName.equals("tmux") || processName.startsWith("tmux: ");
  }

  @Override
  public List<String> variables() {
    return List.of("TMUX");
  }

  @Override
  public boolean hasBellHook() {
    return true;
  }

  @Override
  public PaneFacts paneOf(int server, int leader) {
    TmuxListing listing = list(serverOf(server), ANSWER_MILLIS);
    if (listing.serverPid() == 0) {
      Pane later = new Pane(listing.server(), server, "", "", "", leader);
      return new PaneFacts("tmux", Optional.of(later), 0, List.of(), Set.of());
    }
    return listing.describe(inOneSession(listing.where(row -> row.leader() == leader), listing));
  }

  @Override
  public Optional<Survey> survey(Pane pane) {
    if (!isOurs(pane)) {
      return Optional.empty();
    }
    if (!isCalled(processes.name(pane.serverPid()))) {
      return Optional.of(Survey.ENDED);
    }
    TmuxListing listing = list(pane.server(), SHOW_MILLIS);
    if (listing.serverPid() != pane.serverPid()) {
      return Optional.empty();
    }
    List<Integer> clients = listing.clients().stream().map(TmuxListing.Attached::pid).toList();
    return Optional.of(new Survey(clients, sought -> find(sought, listing)));
  }

  /** Empty if the pane has closed. */
  private static Optional<PaneFacts> find(Pane pane, TmuxListing listing) {
    List<TmuxListing.Row> rows = rowsOf(pane, listing);
    boolean exists =
        rows.stream()
            .anyMatch(row -> pane.pane().isEmpty() || row.ids().pane().equals(pane.pane()));
    return exists ? Optional.of(listing.describe(inOneSession(rows, listing))) : Optional.empty();
  }

  /**
   * A window may be linked into several sessions. This keeps the rows of one, if possible one that
   * has a client.
   */
  private static List<TmuxListing.Row> inOneSession(
      List<TmuxListing.Row> rows, TmuxListing listing) {
    String session = rows.isEmpty() ? "" : rows.get(0).ids().session();
    for (TmuxListing.Attached client : listing.clients()) {
      if (inSession(rows, client.session()).isPresent()) {
        session = client.session();
        break;
      }
    }
    String chosen = session;
    return rows.stream().filter(row -> row.ids().session().equals(chosen)).toList();
  }

  @Override
  public PaneFacts ringerBehind(int client, long since) {
    TmuxListing listing = list(serverOf(client), ANSWER_MILLIS);
    String session =
        listing.clients().stream()
            .filter(attached -> attached.pid() == client)
            .map(TmuxListing.Attached::session)
            .findAny()
            .orElse("");
    return listing.describe(ringers.possible(listing, session, "", since));
  }

  /** tmux ends a hook's $TMUX with the number of the session that it runs for. */
  @Override
  public PaneFacts ringerOfHook(int server, int hook, long since) {
    String address = processes.variable(hook, "TMUX");
    String session = "$" + address.substring(address.lastIndexOf(',') + 1);
    String window = processes.variable(hook, WINDOW_VARIABLE);
    TmuxListing listing = list(serverOf(server), ANSWER_MILLIS);
    return listing.describe(ringers.possible(listing, session, window, since));
  }

  @Override
  public String routeOf(int hook) {
    return processes.variable(hook, "TMUX") + processes.variable(hook, WINDOW_VARIABLE);
  }

  @Override
  public Optional<Shown> show(Pane pane, IntPredicate hasWindow) {
    if (!isOurs(pane)) {
      return Optional.empty();
    }
    TmuxListing listing = list(pane.server(), SHOW_MILLIS);
    List<TmuxListing.Row> rows = rowsOf(pane, listing);
    if (listing.serverPid() != pane.serverPid() || rows.isEmpty()) {
      return Optional.empty();
    }
    Optional<TmuxListing.Attached> client = bestClient(listing, rows, hasWindow);
    TmuxListing.Row row =
        client.flatMap(attached -> inSession(rows, attached.session())).orElse(rows.get(0));
    var unused = run.apply(SHOW_MILLIS, selecting(pane, row, client));
    String socket = pane.server().get(pane.server().size() - 1);
    String attach =
        "tmux -S " + Text.shellWord(socket) + " attach -t " + Text.shellWord(row.sessionName());
    return Optional.of(new Shown(client.map(TmuxListing.Attached::pid).orElse(0), attach));
  }

  /** With -q, a window that has closed is no error. */
  @Override
  public List<String> badgeCommand(Pane window, String word) {
    List<String> command = new ArrayList<>(window.server());
    command.addAll(
        List.of("set-option", word.isEmpty() ? "-wqu" : "-wq", "-t", window.window(), BADGE));
    if (!word.isEmpty()) {
      command.add(word);
    }
    return command;
  }

  @Override
  public boolean setBadge(Pane window, String word) {
    List<String> command = new ArrayList<>(badgeCommand(window, word));
    command.addAll(List.of(";", "display-message", "-p", "answered"));
    return !run.apply(SHOW_MILLIS, command).isEmpty();
  }

  /**
   * A client is taken from its session only if no client is in one of the pane's sessions. One that
   * is there may be what the user looks at, even though we cannot find its window.
   */
  private Optional<TmuxListing.Attached> bestClient(
      TmuxListing listing, List<TmuxListing.Row> rows, IntPredicate hasWindow) {
    List<TmuxListing.Attached> there =
        listing.clients().stream()
            .filter(client -> inSession(rows, client.session()).isPresent())
            .toList();
    List<TmuxListing.Attached> choice =
        there.isEmpty()
            ? listing.clients().stream().filter(client -> !isInOwnPane(client, listing)).toList()
            : there;
    if (choice.size() < 2) {
      return choice.stream().findFirst();
    }
    return choice.stream()
        .filter(client -> hasWindow.test(client.pid()))
        .findFirst()
        .or(() -> Optional.of(choice.get(0)));
  }

  /** Whether the client runs in a pane of this same server. If switched, it could show itself. */
  private boolean isInOwnPane(TmuxListing.Attached client, TmuxListing listing) {
    int leader = processes.stat(client.pid()).session();
    return listing.rows().stream().anyMatch(row -> row.leader() == leader);
  }

  /** The command that brings a pane, which is now at that row, to the front of the client. */
  private static List<String> selecting(
      Pane pane, TmuxListing.Row row, Optional<TmuxListing.Attached> client) {
    Pane ids = row.ids();
    List<String> command = new ArrayList<>(pane.server());
    if (client.isPresent() && !client.get().session().equals(ids.session())) {
      command.addAll(List.of("switch-client", "-c", client.get().name(), "-t", ids.session(), ";"));
    }
    String window = pane.window().isEmpty() ? "" : ids.window();
    command.addAll(List.of("select-window", "-t", ids.session() + ":" + window));
    if (ids.pane().equals(pane.pane())) {
      command.addAll(List.of(";", "select-pane", "-t", ids.pane()));
    } else if (row.zoomed() && !window.isEmpty()) {
      // We do not know which pane of the window rang, so the zoom is ended to show them all.
      command.addAll(List.of(";", "resize-pane", "-Z", "-t", ids.session() + ":" + window));
    }
    return command;
  }

  /**
   * The rows of the pane, wherever it has moved. If it has closed or was never known, those of its
   * window, or of its session.
   */
  private static List<TmuxListing.Row> rowsOf(Pane pane, TmuxListing listing) {
    if (pane.isUnanswered()) {
      return listing.where(row -> row.leader() == pane.leader());
    }
    List<TmuxListing.Row> exact = listing.where(row -> row.ids().pane().equals(pane.pane()));
    if (!exact.isEmpty()) {
      return exact;
    }
    if (pane.window().isEmpty()) {
      return listing.where(row -> row.ids().session().equals(pane.session()));
    }
    return listing.where(row -> row.ids().window().equals(pane.window()));
  }

  private static Optional<TmuxListing.Row> inSession(List<TmuxListing.Row> rows, String session) {
    return rows.stream().filter(row -> row.ids().session().equals(session)).findFirst();
  }

  private static boolean isOurs(Pane pane) {
    return Text.lastPart(pane.server().get(0)).startsWith("tmux");
  }

  private TmuxListing list(List<String> server, int millis) {
    List<String> question = new ArrayList<>(server);
    question.addAll(TmuxListing.QUESTION);
    return TmuxListing.parse(server, run.apply(millis, question));
  }

  private List<String> serverOf(int pid) {
    return TmuxSocket.command(processes, pid);
  }
}
