package belfry.agent.identify.place;

import belfry.agent.bell.Pane;
import belfry.agent.bell.Place;
import belfry.agent.bell.Tty;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds out what has become of panes that rang earlier. It asks each server once, and blocks. */
public final class PaneSearch {
  /**
   * A pane that still exists.
   *
   * @param place where it is now, before a {@link WindowSearch} has filled in its windows
   * @param onShow some client has it in front
   */
  public record Found(Place place, boolean onShow) {}

  /**
   * The state of all the panes. One whose server did not answer is neither found nor closed.
   *
   * @param clients the ttys of all the clients of their servers
   */
  public record Result(Map<Pane, Found> found, Set<Pane> closed, Set<Tty> clients) {
    public static final Result NONE = new Result(Map.of(), Set.of(), Set.of());
  }

  private final PlaceFinder places;

  public PaneSearch(PlaceFinder places) {
    this.places = places;
  }

  public Result find(Collection<Pane> panes) {
    Map<Integer, Optional<Multiplexer.Survey>> servers = new HashMap<>();
    Map<Pane, Found> found = new HashMap<>();
    Set<Pane> closed = new HashSet<>();
    for (Pane pane : panes) {
      Optional<Multiplexer.Survey> server =
          servers.computeIfAbsent(pane.serverPid(), pid -> places.survey(pane));
      if (server.isEmpty()) {
        continue;
      }
      Optional<Multiplexer.PaneFacts> facts = server.get().panes().apply(pane);
      if (facts.isPresent()) {
        found.put(pane, describe(facts.get()));
      } else {
        closed.add(pane);
      }
    }
    Set<Tty> clients = new HashSet<>();
    for (Optional<Multiplexer.Survey> server : servers.values()) {
      server.ifPresent(survey -> survey.clients().forEach(pid -> clients.add(places.ttyOf(pid))));
    }
    return new Result(Map.copyOf(found), Set.copyOf(closed), Set.copyOf(clients));
  }

  private Found describe(Multiplexer.PaneFacts pane) {
    boolean onShow = pane.clients().stream().anyMatch(client -> client.sight().isOnShow());
    return new Found(places.around(pane), onShow);
  }
}
