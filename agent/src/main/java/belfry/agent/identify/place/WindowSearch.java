package belfry.agent.identify.place;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Program;
import belfry.agent.bell.Sight;
import belfry.agent.bell.Terminal;
import belfry.agent.bell.View;
import belfry.agent.desktop.Desktop;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Fills in the windows of a place's terminals. It asks the desktop, so it is for the event loop
 * alone.
 *
 * <p>A terminal's window is the first of these that exists: the window that its tty claims, the
 * window that X blamed for the bell, or the terminal's only window. One of several windows is never
 * picked at random.
 */
public final class WindowSearch {
  /** A terminal with its window filled in, and what the desktop says of its program. */
  private record Match(Terminal terminal, Program program) {}

  private final Supplier<Desktop> desktop;

  public WindowSearch(Supplier<Desktop> desktop) {
    this.desktop = desktop;
  }

  public Place fillIn(Place place) {
    return place.withEachTerminal(terminal -> match(terminal, Program.UNKNOWN, false).terminal());
  }

  /** Fills in the bell's place, and completes its program from the best window of that place. */
  public Bell fillIn(Bell bell) {
    List<Terminal> terminals = new ArrayList<>();
    Program best = Program.UNKNOWN;
    for (Terminal terminal : bell.place().terminals()) {
      Match match = match(terminal, bell.program(), bell.window() != 0);
      terminals.add(match.terminal());
      if (best.window() == 0 && (match.program().window() != 0 || best.className().isEmpty())) {
        best = match.program();
      }
    }
    return bell.by(completed(bell, best)).at(bell.place().withTerminals(terminals));
  }

  /**
   * {@code rang} is the program that X blamed for the bell. Its window is only a guess unless the
   * bell named it.
   */
  private Match match(Terminal terminal, Program rang, boolean bellNamedWindow) {
    Optional<Program> claimed = claimedWindow(terminal, rang);
    // Listing a process's windows costs round trips, so it is done only when it can matter.
    boolean needsAll = claimed.isEmpty() || terminal.otherTtys() > 0;
    List<Integer> all = needsAll ? desktop.get().windowsOf(terminal.pid()) : List.of();
    if (claimed.isPresent()) {
      return inWindow(terminal, claimed.get(), terminal.view().exact(), all.size());
    }
    if (rang.window() != 0 && rang.localPid() == terminal.pid()) {
      return inWindow(terminal, rang, bellNamedWindow, all.size());
    }
    Optional<Program> first = all.stream().findFirst().flatMap(desktop.get()::programOf);
    if (first.isPresent() && all.size() == 1) {
      return inWindow(terminal, first.get(), true, 1);
    }
    // The window is not known, but all of a terminal's windows have the same class.
    String className = first.map(window -> classOf(window, terminal)).orElse(terminal.name());
    return new Match(
        terminal.withView(new View(0, false, terminal.view().sight())),
        Program.windowless(className, 0, 0));
  }

  private Optional<Program> claimedWindow(Terminal terminal, Program rang) {
    int window = terminal.view().window();
    if (window == 0) {
      return Optional.empty();
    }
    return window == rang.window() ? Optional.of(rang) : desktop.get().programOf(window);
  }

  private static Match inWindow(Terminal terminal, Program window, boolean exact, int windowCount) {
    Sight sight = terminal.view().sight();
    // A terminal with as many windows as ttys has no tabs.
    boolean hasWindowToItself = exact && windowCount == terminal.otherTtys() + 1;
    if (terminal.otherTtys() > 0 && !hasWindowToItself) {
      sight = sight.through(Sight.IN_SOME_TAB);
    }
    return new Match(
        terminal.withView(new View(window.window(), exact, sight)),
        window.withClass(classOf(window, terminal)));
  }

  /** A Wayland window has no class, so it takes its terminal's name, or else its own instance. */
  private static String classOf(Program window, Terminal terminal) {
    if (!window.className().isEmpty()) {
      return window.className();
    }
    return terminal.name().isEmpty() ? window.instance() : terminal.name();
  }

  private static Program completed(Bell bell, Program best) {
    Program own = bell.program();
    if (own.window() != 0) {
      // If an X bell named no window, its source guessed one, and ours is better.
      return bell.window() == 0 && best.window() != 0 ? best : own;
    }
    // A bell from the socket keeps what it says of itself, and takes the rest from the window.
    Program classed = own.className().isEmpty() ? best : own;
    String title = own.title().isEmpty() ? best.title() : own.title();
    return new Program(
        classed.className(),
        classed.instance(),
        own.host(),
        title,
        own.pid(),
        own.localPid(),
        best.window());
  }
}
