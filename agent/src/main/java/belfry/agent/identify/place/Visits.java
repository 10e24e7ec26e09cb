package belfry.agent.identify.place;

import belfry.agent.bell.Pane;
import belfry.agent.bell.Place;
import belfry.agent.bell.Program;
import belfry.agent.bell.View;
import belfry.agent.desktop.Desktop;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Takes the user to a place, as far as its links are known. It blocks, so it has its own thread.
 */
public final class Visits {
  private static final int MAX_DEPTH = 4;

  /** Runs a question about windows on the event thread, and waits for the answer. */
  public interface DesktopCalls {
    <T> T call(Function<Desktop, T> question);
  }

  /** Whether the place is still there, and what is then left for the user to do, if anything. */
  public record Result(boolean exists, String advice) {
    static final Result GONE = new Result(false, "");
    static final Result ARRIVED = new Result(true, "");
  }

  private final PlaceFinder places;
  private final DesktopCalls desktop;

  public Visits(PlaceFinder places, DesktopCalls desktop) {
    this.places = places;
    this.desktop = desktop;
  }

  public Result goTo(Place place) {
    List<View> views = place.views();
    Optional<Pane> pane = place.pane();
    // Its clients are asked for again, since they may have come or gone since the bell.
    for (int depth = 0; pane.isPresent() && depth < MAX_DEPTH; depth++) {
      Optional<Multiplexer.Shown> shown = show(pane.get());
      if (shown.isEmpty()) {
        return Result.GONE;
      }
      if (shown.get().client() == 0) {
        return new Result(true, "no terminal shows it; run: " + shown.get().attach());
      }
      Links outer = places.around(shown.get().client(), 0);
      List<View> now = viewsOf(outer, desktop);
      views = now.isEmpty() ? views : now;
      pane = outer.pane();
    }
    for (View view : views) {
      if (desktop.call(windows -> windows.raise(view.window()))) {
        return Result.ARRIVED;
      }
    }
    if (place.pane().isPresent()) {
      return new Result(true, "it is selected, but its terminal's window is not known");
    }
    String terminal =
        place.tty().isPseudo() ? "the window of " + place.tty().path() : "its terminal's window";
    return views.isEmpty() ? new Result(true, terminal + " is not known") : Result.GONE;
  }

  private Optional<Multiplexer.Shown> show(Pane pane) {
    return places.multiplexers().stream()
        .flatMap(
            multiplexer ->
                multiplexer
                    .show(pane, client -> !viewsOf(places.around(client, 0), desktop).isEmpty())
                    .stream())
        .findFirst();
  }

  static List<View> viewsOf(Links links, DesktopCalls desktop) {
    return desktop.call(
        windows -> TerminalWindows.of(links, Program.UNKNOWN, false, windows).views());
  }
}
