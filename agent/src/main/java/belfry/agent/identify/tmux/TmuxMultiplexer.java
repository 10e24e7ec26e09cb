package belfry.agent.identify.tmux;

import belfry.agent.bell.Pane;
import belfry.agent.identify.place.Multiplexer;
import belfry.agent.identify.process.ProcessTable;
import belfry.common.Programs;
import belfry.common.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;

/** Asks tmux about its panes, and has it show one. */
public final class TmuxMultiplexer implements Multiplexer {
  /** Within the time that a bell may wait to be identified. */
  private static final int ANSWER_MILLIS = 250;

  private static final int SHOW_MILLIS = 2000;

  /** The documented hook sets it to the window that rang. */
  private static final String WINDOW_VARIABLE = "BELFRY_TMUX_WINDOW";

  private final ProcessTable processes;
  private final TmuxRingers ringers;
  private final BiFunction<Integer, List<String>, String> run;

  public TmuxMultiplexer(ProcessTable processes) {
    this(processes, Programs::output);
  }

  /** {@code run} gives what a command prints within that many milliseconds. */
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
    return listing.describe(inOneSession(listing.where(row -> row.leader() == leader), listing));
  }

  @Override
  public Optional<Survey> survey(Pane pane) {
    if (!isCalled(processes.name(pane.serverPid()))) {
      return Optional.of(new Survey(List.of(), any -> Optional.empty()));
    }
    TmuxListing listing = list(pane.server(), SHOW_MILLIS);
    Function<Pane, Optional<PaneFacts>> panes =
        sought ->
            Optional.of(rowsOf(sought, listing))
                .filter(
                    rows ->
                        rows.stream()
                            .anyMatch(
                                row ->
                                    sought.pane().isEmpty()
                                        || row.ids().pane().equals(sought.pane())))
                .map(rows -> listing.describe(inOneSession(rows, listing)));
    return listing.serverPid() == pane.serverPid()
        ? Optional.of(
            new Survey(listing.clients().stream().map(TmuxListing.Attached::pid).toList(), panes))
        : Optional.empty();
  }

  /** A linked window is named for a session that someone is attached to. */
  private static List<TmuxListing.Row> inOneSession(
      List<TmuxListing.Row> rows, TmuxListing listing) {
    String session = rows.isEmpty() ? "" : rows.get(0).ids().session();
    for (TmuxListing.Attached client : listing.clients()) {
      if (inSession(rows, client.session()).isPresent()) {
        session = client.session();
        break;
      }
    }
    List<TmuxListing.Row> chosen = new ArrayList<>();
    for (TmuxListing.Row row : rows) {
      if (row.ids().session().equals(session)) {
        chosen.add(row);
      }
    }
    return chosen;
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
    TmuxListing listing = list(pane.server(), SHOW_MILLIS);
    List<TmuxListing.Row> rows = rowsOf(pane, listing);
    if (listing.serverPid() != pane.serverPid() || rows.isEmpty()) {
      return Optional.empty();
    }
    List<TmuxListing.Attached> clients = new ArrayList<>(listing.clients());
    clients.sort(Comparator.comparing(client -> inSession(rows, client.session()).isEmpty()));
    Optional<TmuxListing.Attached> client =
        clients.stream()
            .filter(attached -> hasWindow.test(attached.pid()))
            .findFirst()
            .or(() -> clients.stream().findFirst());
    TmuxListing.Row row =
        client.flatMap(attached -> inSession(rows, attached.session())).orElse(rows.get(0));
    Pane ids = row.ids();
    List<String> commands = new ArrayList<>(pane.server());
    if (client.isPresent() && !client.get().session().equals(ids.session())) {
      commands.addAll(
          List.of("switch-client", "-c", client.get().name(), "-t", ids.session(), ";"));
    }
    String window = pane.window().isEmpty() ? "" : ids.window();
    commands.addAll(List.of("select-window", "-t", ids.session() + ":" + window));
    if (ids.pane().equals(pane.pane())) {
      commands.addAll(List.of(";", "select-pane", "-t", ids.pane()));
    } else if (row.zoomed() && !window.isEmpty()) {
      // It may be any pane of the window, so all are shown.
      commands.addAll(List.of(";", "resize-pane", "-Z", "-t", ids.session() + ":" + window));
    }
    var unused = run.apply(SHOW_MILLIS, commands);
    String socket = pane.server().get(pane.server().size() - 1);
    return Optional.of(
        new Shown(
            client.map(TmuxListing.Attached::pid).orElse(0),
            "tmux -S "
                + Text.shellWord(socket)
                + " attach -t "
                + Text.shellWord(row.sessionName())));
  }

  /** The pane, wherever it has moved; if it has closed, its window. */
  private static List<TmuxListing.Row> rowsOf(Pane pane, TmuxListing listing) {
    List<TmuxListing.Row> exact = listing.where(row -> row.ids().pane().equals(pane.pane()));
    return !exact.isEmpty()
        ? exact
        : listing.where(
            row ->
                pane.window().isEmpty()
                    ? row.ids().session().equals(pane.session())
                    : row.ids().window().equals(pane.window()));
  }

  private static Optional<TmuxListing.Row> inSession(List<TmuxListing.Row> rows, String session) {
    return rows.stream().filter(row -> row.ids().session().equals(session)).findFirst();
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
