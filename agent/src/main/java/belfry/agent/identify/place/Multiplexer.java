package belfry.agent.identify.place;

import belfry.agent.bell.Pane;
import belfry.agent.bell.Sight;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;

/**
 * A program such as tmux, whose server holds ttys in panes and whose clients show some of them in
 * terminals. Its methods may block, and several threads may call them at once.
 *
 * <p>{@code since} is the earliest moment at which a BEL can have been written, in milliseconds
 * since the epoch.
 */
public interface Multiplexer {
  /**
   * A process that shows a multiplexer in a terminal.
   *
   * @param sight how well it shows the pane in question
   * @param focused its terminal has told it that it has the focus
   */
  record Client(int pid, Sight sight, boolean focused) {}

  /**
   * What a multiplexer knows of one pane. If it cannot tell which of several panes is meant, this
   * is what they have in common.
   *
   * @param leader the pane's first process; 0 if it is not known which pane
   * @param clients those that can show it, the best first
   * @param windows the windows that it may be in, by ids that no other server uses
   */
  record PaneFacts(
      String label, Optional<Pane> pane, int leader, List<Client> clients, Set<String> windows) {
    /** For when nothing is known but the multiplexer's name. */
    public static PaneFacts unknown(String label) {
      return new PaneFacts(label, Optional.empty(), 0, List.of(), Set.of());
    }
  }

  /**
   * The result of bringing a pane to the front.
   *
   * @param client the client that now shows it; 0 if there is none
   * @param attach a command that the user could run to see it
   * @param left what the user must still do in that client; empty if the pane is in front
   */
  record Shown(int client, String attach, String left) {
    public Shown(int client, String attach) {
      this(client, attach, "");
    }
  }

  /**
   * The state of one server at one moment.
   *
   * @param clients the pids of all of its clients, since any of them may come to show a pane
   * @param panes gives nothing for a pane that has closed
   */
  record Survey(List<Integer> clients, Function<Pane, Optional<PaneFacts>> panes) {
    /** The server has ended, so all of its panes have closed. */
    public static final Survey ENDED = new Survey(List.of(), any -> Optional.empty());
  }

  /** Whether a process of that name is one of its servers or clients. */
  boolean isCalled(String processName);

  /** The environment variables by which it tells its programs that they are inside it. */
  List<String> variables();

  /** The pane whose first process is {@code leader}. */
  PaneFacts paneOf(int server, int leader);

  /** The pane whose BEL a client has just passed to its terminal. */
  PaneFacts ringerBehind(int client, long since);

  /** The pane for whose BEL the server has just started the process {@code hook}. */
  PaneFacts ringerOfHook(int server, int hook, long since);

  /** Whether its server can run belfry-ring at each BEL, besides passing the BEL to terminals. */
  default boolean hasBellHook() {
    return false;
  }

  /**
   * A server may run several hooks for one BEL, and run each for several sessions. This text
   * differs between those runs, and is the same for the next BEL.
   */
  default String routeOf(int hook) {
    return "";
  }

  /**
   * Brings a pane to the front in one client, if possible one that {@code hasWindow}. No client
   * leaves its session while another is in the pane's. Empty if the pane has closed or is another
   * multiplexer's, or if its server does not answer.
   */
  default Optional<Shown> show(Pane pane, IntPredicate hasWindow) {
    return Optional.empty();
  }

  /** Asks the server that holds a pane. Empty if that is another's, or does not answer. */
  default Optional<Survey> survey(Pane pane) {
    return Optional.empty();
  }

  /**
   * The command that gives a pane's window a word for a badge, or takes it away if that is empty.
   */
  default List<String> badgeCommand(Pane window, String word) {
    return List.of("true");
  }

  /** Runs that command. Returns false if the server does not answer. */
  default boolean setBadge(Pane window, String word) {
    return true;
  }
}
