package belfry.agent.identify.place;

import belfry.agent.bell.Pane;
import belfry.agent.bell.Place;
import belfry.agent.bell.View;
import belfry.agent.desktop.Desktop;
import belfry.common.Owner;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Takes the user to a place, as far as its links are known. It selects each pane from the inside
 * out, and then raises a window. It waits for multiplexers and for the event loop, so it must not
 * run on the event loop.
 */
public final class Visits {
  /** How many multiplexers may be inside each other. */
  private static final int MAX_DEPTH = 4;

  /** Whether the user is there now, and if not, what is left for them to do. */
  public record Result(boolean arrived, String advice) {
    static final Result ARRIVED = new Result(true, "");

    static Result stopped(String advice) {
      return new Result(false, advice);
    }
  }

  private final PlaceFinder places;
  private final Supplier<Desktop> desktop;
  private final WindowSearch windows;
  private final Owner loop;

  public Visits(PlaceFinder places, Supplier<Desktop> desktop, Owner loop) {
    this.places = places;
    this.desktop = desktop;
    this.loop = loop;
    windows = new WindowSearch(desktop);
  }

  public Result goTo(Place place) {
    List<View> views = place.views();
    Optional<Pane> pane = place.pane();
    // A pane's terminals are found afresh, because clients may have come or gone since the bell.
    for (int depth = 0; pane.isPresent() && depth < MAX_DEPTH; depth++) {
      Optional<Multiplexer.Shown> shown =
          places.show(pane.get(), client -> !placeOf(client).views().isEmpty());
      if (shown.isEmpty()) {
        return Result.stopped("its pane has closed, or its multiplexer does not answer");
      }
      if (shown.get().client() == 0) {
        return Result.stopped("no terminal shows it; run: " + shown.get().attach());
      }
      Place outer = placeOf(shown.get().client());
      if (!outer.views().isEmpty()) {
        views = outer.views();
      }
      pane = outer.pane();
    }
    for (View view : views) {
      if (loop.call(() -> desktop.get().raise(view.window()))) {
        return Result.ARRIVED;
      }
    }
    if (place.pane().isPresent()) {
      // With no desktop there is no window to raise, so the pane is as far as there is to go.
      return loop.call(() -> desktop.get().equals(Desktop.NONE))
          ? Result.ARRIVED
          : Result.stopped("it is selected, but its terminal's window is not known");
    }
    if (!views.isEmpty()) {
      return Result.stopped("its window has closed, or cannot be raised");
    }
    String window =
        place.tty().isPseudo() ? "the window of " + place.tty().path() : "its terminal's window";
    return Result.stopped(window + " is not known");
  }

  private Place placeOf(int client) {
    Place place = places.around(client, 0);
    return loop.call(() -> windows.fillIn(place));
  }
}
