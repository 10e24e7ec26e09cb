package belfry.agent.identify.zellij;

import belfry.agent.bell.Pane;
import belfry.agent.bell.Sight;
import belfry.agent.identify.place.Multiplexer;
import belfry.agent.identify.process.ProcessTable;
import belfry.common.Programs;
import belfry.common.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/**
 * Asks zellij which pane its clients are in, and tells it to go to one.
 *
 * <p>From 0.40.1, {@code list-clients} gives the pane of each client, but not which client that is.
 * So a pane is in view only if every client is in it. From 0.44.1, {@code focus-pane-id} goes to a
 * pane. An older zellij can only step from pane to pane, which we never do.
 *
 * <p>A {@link Pane} of ours holds the pid of the pane's first process, or nothing if we do not know
 * which pane is meant.
 */
public final class ZellijMultiplexer implements Multiplexer {
  /** zellij runs ps to answer. If that is slow, the bell goes on as one that is out of view. */
  private static final int ANSWER_MILLIS = 120;

  private static final int SHOW_MILLIS = 2000;
  private static final String NAME = "zellij";
  private static final List<String> SERVER = List.of(NAME);
  private static final String GO_TO_PANE = "focus-pane-id";

  private final ProcessTable processes;
  private final IntFunction<Optional<ZellijSession>> sessions;
  private final BiFunction<Integer, List<String>, String> run;

  public ZellijMultiplexer(ProcessTable processes) {
    this(processes, new ZellijSessions(processes)::of, Programs::output);
  }

  /** {@code run} returns what a command prints within that many milliseconds, or nothing. */
  ZellijMultiplexer(
      ProcessTable processes,
      IntFunction<Optional<ZellijSession>> sessions,
      BiFunction<Integer, List<String>, String> run) {
    this.processes = processes;
    this.sessions = sessions;
    this.run = run;
  }

  /** Whether there is a zellij on the PATH, and it has no command to go to a pane. */
  public static boolean isInstalledButCannotGoToAPane() {
    String help = Programs.output(NAME, "action", "--help");
    return !help.isEmpty() && !help.contains(GO_TO_PANE);
  }

  @Override
  public boolean isCalled(String processName) {
    return processName.equals(NAME);
  }

  @Override
  public List<String> variables() {
    return List.of("ZELLIJ");
  }

  @Override
  public PaneFacts paneOf(int server, int leader) {
    return sessions
        .apply(server)
        .map(session -> describe(session, leader, panesInFront(session, ANSWER_MILLIS)))
        .orElse(PaneFacts.unknown(NAME));
  }

  /**
   * A BEL is output, so it is from the one pane that has had any. But zellij 0.43 holds a hidden
   * tab's BEL until that tab is shown, so the pane is believed only if a client is in it.
   */
  @Override
  public PaneFacts ringerBehind(int client, long since) {
    Optional<ZellijSession> session = sessions.apply(client);
    if (session.isEmpty()) {
      return PaneFacts.unknown(NAME);
    }
    List<Integer> ringers =
        processes.children(session.get().server()).stream()
            .filter(pid -> processes.stat(pid).tty() != 0 && processes.mayHaveOutput(pid, since))
            .toList();
    if (ringers.size() == 1) {
      List<String> inFront = panesInFront(session.get(), ANSWER_MILLIS);
      if (inFront.contains(terminal(idOf(ringers.get(0))))) {
        return describe(session.get(), ringers.get(0), inFront);
      }
    }
    return describe(session.get(), 0, List.of());
  }

  @Override
  public PaneFacts ringerOfHook(int server, int hook, long since) {
    return PaneFacts.unknown(NAME);
  }

  @Override
  public Optional<Survey> survey(Pane pane) {
    if (!pane.server().equals(SERVER)) {
      return Optional.empty();
    }
    if (!isCalled(processes.name(pane.serverPid()))) {
      return Optional.of(Survey.ENDED);
    }
    return sessions.apply(pane.serverPid()).map(this::survey);
  }

  private Survey survey(ZellijSession session) {
    List<String> inFront = panesInFront(session, SHOW_MILLIS);
    return new Survey(
        session.clients(),
        pane ->
            isOpen(pane)
                ? Optional.of(describe(session, leaderOf(pane), inFront))
                : Optional.empty());
  }

  @Override
  public Optional<Shown> show(Pane pane, IntPredicate hasWindow) {
    if (!pane.server().equals(SERVER) || !isOpen(pane)) {
      return Optional.empty();
    }
    return sessions.apply(pane.serverPid()).map(it -> show(it, idOf(leaderOf(pane)), hasWindow));
  }

  private Shown show(ZellijSession session, String id, IntPredicate hasWindow) {
    String attach = "zellij attach " + Text.shellWord(session.name());
    List<Integer> clients = session.clients();
    if (clients.isEmpty()) {
      return new Shown(0, attach);
    }
    int client = clients.stream().filter(hasWindow::test).findFirst().orElse(clients.get(0));
    if (id.isEmpty()) {
      return new Shown(client, attach, "it is in one of the panes of " + labelOf(session));
    }
    List<String> inFront = panesInFront(session, SHOW_MILLIS);
    // zellij chooses which client to move, so none is moved while another is there already.
    if (!inFront.isEmpty() && !inFront.contains(terminal(id))) {
      var unused = act(session, SHOW_MILLIS, GO_TO_PANE, terminal(id));
      inFront = panesInFront(session, SHOW_MILLIS);
    }
    if (areAllIn(id, inFront)) {
      return new Shown(client, attach);
    }
    String pane = PaneTitles.describe(processes, session, id);
    return new Shown(client, attach, "in " + labelOf(session) + ", go to " + pane);
  }

  /** {@code leader} is 0 if it is not known which pane. */
  private PaneFacts describe(ZellijSession session, int leader, List<String> inFront) {
    Sight sight = areAllIn(idOf(leader), inFront) ? Sight.ACTIVE : Sight.HIDDEN;
    Pane pane = new Pane(SERVER, session.server(), "", "", leader == 0 ? "" : "" + leader);
    return new PaneFacts(
        labelOf(session),
        Optional.of(pane),
        leader,
        session.clients().stream().map(pid -> new Client(pid, sight, false)).toList(),
        Set.of(NAME + session.server()));
  }

  private static boolean areAllIn(String id, List<String> inFront) {
    return !inFront.isEmpty() && inFront.stream().allMatch(terminal(id)::equals);
  }

  /** The pane of each client, such as terminal_3 or plugin_1. Empty if zellij does not tell. */
  private List<String> panesInFront(ZellijSession session, int millis) {
    if (session.clients().isEmpty()) {
      return List.of();
    }
    List<String> panes =
        act(session, millis, "list-clients")
            .lines()
            .filter(line -> line.matches("\\d+ +(terminal|plugin)_\\d+( .*)?"))
            .map(line -> line.split(" +", 3)[1])
            .toList();
    // A client that is left out may be anywhere.
    return panes.size() < session.clients().size() ? List.of() : panes;
  }

  /** Uses the server's own program, since another version may not speak the same protocol. */
  private String act(ZellijSession session, int millis, String... action) {
    String program = processes.executable(session.server());
    boolean usable = Text.lastPart(program).equals(NAME) && processes.isExecutableFile(program);
    String directory = "ZELLIJ_SOCKET_DIR=" + session.versionDirectory().resolveSibling("");
    List<String> command = new ArrayList<>(List.of("env", directory, usable ? program : NAME));
    command.addAll(List.of("--session=" + session.name(), "action"));
    command.addAll(List.of(action));
    return run.apply(millis, command);
  }

  private boolean isOpen(Pane pane) {
    return pane.pane().isEmpty() || processes.stat(leaderOf(pane)).parent() == pane.serverPid();
  }

  private static int leaderOf(Pane pane) {
    return pane.pane().isEmpty() ? 0 : Integer.parseInt(pane.pane());
  }

  /** Empty if it is not known. */
  private String idOf(int leader) {
    return processes.variable(leader, "ZELLIJ_PANE_ID");
  }

  private static String terminal(String id) {
    return "terminal_" + id;
  }

  private static String labelOf(ZellijSession session) {
    return Text.cut(NAME + " " + session.name());
  }
}
