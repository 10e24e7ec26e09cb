package belfry.agent.identify.place;

import belfry.agent.bell.Pane;
import belfry.agent.bell.Place;
import belfry.agent.bell.Tty;
import belfry.agent.bell.View;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Learns what has become of panes that rang earlier. It blocks. */
public final class PaneSearch {
  /** A pane's place now, and whether any client has it in front. */
  public record Found(Place place, boolean onShow) {}

  /**
   * A pane whose server did not answer is neither found nor closed.
   *
   * @param clients the ttys through which the user works with those servers
   */
  public record Result(Map<Pane, Found> found, Set<Pane> closed, Set<Tty> clients) {}

  private final PlaceFinder places;
  private final Visits.DesktopCalls desktop;

  public PaneSearch(PlaceFinder places, Visits.DesktopCalls desktop) {
    this.places = places;
    this.desktop = desktop;
  }

  public Result find(Collection<Pane> panes) {
    Result result = new Result(new HashMap<>(), new HashSet<>(), new HashSet<>());
    Map<Integer, Optional<Multiplexer.Survey>> servers = new HashMap<>();
    for (Pane pane : panes) {
      servers
          .computeIfAbsent(pane.serverPid(), pid -> survey(pane))
          .ifPresent(
              server ->
                  server
                      .panes()
                      .apply(pane)
                      .ifPresentOrElse(
                          inside -> result.found().put(pane, describe(inside)),
                          () -> result.closed().add(pane)));
    }
    servers.values().stream()
        .flatMap(Optional::stream)
        .flatMap(server -> server.clients().stream())
        .forEach(client -> result.clients().add(places.ttyOf(client)));
    return result;
  }

  private Optional<Multiplexer.Survey> survey(Pane pane) {
    return places.multiplexers().stream()
        .flatMap(multiplexer -> multiplexer.survey(pane).stream())
        .findFirst();
  }

  private Found describe(Multiplexer.Inside pane) {
    Links links = places.around(pane);
    List<View> views = Visits.viewsOf(links, desktop);
    return new Found(
        links.toPlace(views),
        pane.clients().stream().anyMatch(client -> client.sight().isOnShow()));
  }
}
