package belfry.agent.identify.place;

import belfry.agent.bell.Pane;
import belfry.agent.bell.Sight;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;

/** A program that holds terminals of its own, and shows some of them. Its methods may block. */
public interface Multiplexer {
  /** The most that a bell is taken to need from its program to us. */
  int TRANSIT_MILLIS = 150;

  /**
   * A process that shows a multiplexer in a terminal, and how well it shows one pane.
   *
   * @param focused its terminal has said that it has the focus
   */
  record Client(int pid, Sight sight, boolean focused) {}

  /**
   * What a multiplexer knows of one pane.
   *
   * @param leader the pane's first process; 0 if it is not known which pane
   * @param clients those that could show it, the best first
   * @param windows ids of the windows that it may be in, which no other server's share
   */
  record Inside(
      String label, Optional<Pane> pane, int leader, List<Client> clients, Set<String> windows) {
    /** All that is known is the multiplexer's name. */
    public static Inside unknown(String label) {
      return new Inside(label, Optional.empty(), 0, List.of(), Set.of());
    }
  }

  /**
   * The end of going to a pane.
   *
   * @param client the one that now shows it; 0 if there is none
   * @param attach a command by which the user could see it
   */
  record Shown(int client, String attach) {}

  /**
   * One server at one moment.
   *
   * @param clients all of them, since any could come to show a pane
   * @param panes gives nothing for one that has closed
   */
  record Survey(List<Integer> clients, Function<Pane, Optional<Inside>> panes) {}

  /** Whether a process of that name is one of its servers or clients. */
  boolean isCalled(String processName);

  /** The pane that {@code leader} is the first process of. */
  Inside paneOf(int server, int leader);

  /** The pane whose bell a client passed to its terminal. */
  Inside ringerBehind(int client, long rungEpochMillis);

  /** The pane whose bell the server ran {@code hook} for. */
  Inside ringerOfHook(int server, int hook, long rungEpochMillis);

  /** Tells one of the server's hooks from another, and each session that it runs for. */
  String routeOf(int hook);

  /**
   * Brings a pane to the front of a client, one that {@code hasWindow} if it can. Empty if it has
   * gone.
   */
  Optional<Shown> show(Pane pane, IntPredicate hasWindow);

  /** Of the server that holds a pane. Empty if it does not answer. */
  Optional<Survey> survey(Pane pane);
}
