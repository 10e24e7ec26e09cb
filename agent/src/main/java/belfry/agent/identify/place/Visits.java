package belfry.agent.identify.place;

import belfry.agent.bell.Place;
import belfry.agent.bell.Terminal;
import belfry.agent.desktop.Desktop;
import belfry.common.Owner;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Takes the user to a place, as far as its links are known. It selects each pane from the inside
 * out, and then a terminal's tab and window. It waits for multiplexers and for the event loop, so
 * it must not run on the event loop.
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

    /** Adds a further step that only the user can take. */
    public Result thenLeft(String step) {
      return stopped(advice.isEmpty() ? step : advice + "; " + step);
    }
  }

  private final PlaceFinder places;
  private final Supplier<Desktop> desktop;
  private final WindowSearch windows;
  private final TerminalVisit terminalVisit;
  private final Owner loop;

  public Visits(PlaceFinder places, Supplier<Desktop> desktop, Owner loop) {
    this.places = places;
    this.desktop = desktop;
    this.loop = loop;
    windows = new WindowSearch(desktop);
    terminalVisit = new TerminalVisit(places, new DesktopQuestions(desktop, loop));
  }

  public Result goTo(Place place) {
    Place outer = place;
    List<String> left = new ArrayList<>();
    // A pane's terminals are found afresh, because clients may have come or gone since the bell.
    for (int depth = 0; outer.pane().isPresent() && depth < MAX_DEPTH; depth++) {
      Optional<Multiplexer.Shown> shown = places.show(outer.pane().get(), this::canBeReached);
      if (shown.isEmpty()) {
        return Result.stopped("its pane has closed, or its multiplexer does not answer");
      }
      if (shown.get().client() == 0) {
        return Result.stopped("no terminal shows it; run: " + shown.get().attach());
      }
      if (!shown.get().left().isEmpty()) {
        left.add(0, shown.get().left());
      }
      outer = placeOf(shown.get().client());
    }
    Result entered = enter(place, outer);
    return left.isEmpty() ? entered : entered.thenLeft(String.join("; ", left));
  }

  /** {@code outer} is the place outside all of the multiplexers. */
  private Result enter(Place place, Place outer) {
    for (Terminal terminal : outer.terminals()) {
      TerminalVisit.Reached reached = terminalVisit.enter(terminal);
      if (reached != TerminalVisit.Reached.NOTHING) {
        return resultOf(reached, terminal);
      }
    }
    return withNoWindow(place);
  }

  private static Result resultOf(TerminalVisit.Reached reached, Terminal terminal) {
    return switch (reached) {
      case TAB -> Result.stopped("its tab is selected, but its window is not known");
      case WINDOW ->
          Result.stopped(
              "it is in one of this window's tabs, and " + terminal.name() + " does not say which");
      default -> Result.ARRIVED;
    };
  }

  private Result withNoWindow(Place place) {
    if (place.pane().isPresent()) {
      // With no desktop there is no window to raise, so the pane is as far as there is to go.
      return loop.call(() -> desktop.get().equals(Desktop.NONE))
          ? Result.ARRIVED
          : Result.stopped("it is selected, but its terminal's window is not known");
    }
    if (!place.views().isEmpty()) {
      return Result.stopped("its window has closed, or cannot be raised");
    }
    String window =
        place.tty().isPseudo() ? "the window of " + place.tty().path() : "its terminal's window";
    return Result.stopped(window + " is not known");
  }

  private boolean canBeReached(int client) {
    return placeOf(client).terminals().stream()
        .anyMatch(terminal -> terminal.view().window() != 0 || terminal.canBeAsked());
  }

  private Place placeOf(int client) {
    Place place = places.around(client, 0);
    return loop.call(() -> windows.fillIn(place));
  }
}
