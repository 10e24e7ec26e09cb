package belfry.agent.identify.place;

import belfry.agent.bell.Pane;
import belfry.agent.bell.Place;
import belfry.agent.bell.Terminal;
import belfry.agent.bell.Tty;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Finds out what has become of the panes and tabs that rang earlier. It asks each multiplexer's
 * server once, and blocks.
 */
public final class PaneSearch {
  /**
   * A place that still exists.
   *
   * @param place where it is now, before a {@link WindowSearch} has filled in its windows
   * @param onShow some client of a multiplexer has it in front
   */
  public record Found(Place place, boolean onShow) {}

  /**
   * The state of all the places, by what they were. One whose server did not answer is neither
   * found nor closed.
   *
   * @param clients the ttys of all the clients of their servers
   */
  public record Result(Map<Place, Found> found, Set<Place> closed, Set<Tty> clients) {
    public static final Result NONE = new Result(Map.of(), Set.of(), Set.of());
  }

  private final PlaceFinder places;

  public PaneSearch(PlaceFinder places) {
    this.places = places;
  }

  /** Each of {@code earlier} must be one that {@link Place#canBeFoundAgain}. */
  public Result find(Collection<Place> earlier) {
    Map<Integer, Optional<Multiplexer.Survey>> servers = new HashMap<>();
    Map<Place, Found> found = new HashMap<>();
    Set<Place> closed = new HashSet<>();
    for (Place place : earlier) {
      if (place.pane().isEmpty()) {
        found.put(place, new Found(place.withEachTerminal(it -> askAgain(it, place)), false));
        continue;
      }
      Pane pane = place.pane().get();
      Optional<Multiplexer.Survey> server =
          servers.computeIfAbsent(pane.serverPid(), pid -> places.survey(pane));
      if (server.isEmpty()) {
        continue;
      }
      Optional<Multiplexer.PaneFacts> facts = server.get().panes().apply(pane);
      if (facts.isPresent()) {
        found.put(place, describe(place, facts.get()));
      } else {
        closed.add(place);
      }
    }
    Set<Tty> clients = new HashSet<>();
    for (Optional<Multiplexer.Survey> server : servers.values()) {
      server.ifPresent(survey -> survey.clients().forEach(pid -> clients.add(places.ttyOf(pid))));
    }
    return new Result(Map.copyOf(found), Set.copyOf(closed), Set.copyOf(clients));
  }

  private Terminal askAgain(Terminal terminal, Place place) {
    return terminal.canBeAsked()
        ? places.askAgain(terminal).seenAs(place.inner().sight())
        : terminal;
  }

  private Found describe(Place earlier, Multiplexer.PaneFacts pane) {
    boolean onShow = pane.clients().stream().anyMatch(client -> client.sight().isOnShow());
    return new Found(
        earlier.withPaneAt(places.around(pane)), onShow && earlier.inner().sight().isOnShow());
  }
}
