package belfry.agent.identify.place;

import belfry.agent.bell.Program;
import belfry.agent.bell.Sight;
import belfry.agent.bell.View;
import belfry.agent.desktop.Desktop;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The windows of the terminals that may show a place. It is made on the event thread.
 *
 * @param program the best of them; only its class if its window is not known
 */
public record TerminalWindows(List<View> views, Program program) {
  /** {@code rang} is the window that an X bell came from, and {@code exact} whether it named it. */
  public static TerminalWindows of(Links links, Program rang, boolean exact, Desktop desktop) {
    List<View> views = new ArrayList<>();
    Program best = Program.UNKNOWN;
    for (Links.Terminal terminal : links.terminals()) {
      Optional<Program> told =
          terminal.window() == 0
              ? Optional.empty()
              : terminal.window() == rang.window()
                  ? Optional.of(rang)
                  : desktop.programOf(terminal.window());
      List<Integer> all =
          told.isEmpty() || terminal.otherTtys() > 0
              ? desktop.windowsOf(terminal.pid())
              : List.of();
      boolean isRinger = rang.window() != 0 && rang.localPid() == terminal.pid();
      Optional<Program> shown =
          told.or(() -> isRinger ? Optional.of(rang) : Optional.empty())
              .or(() -> all.size() == 1 ? desktop.programOf(all.get(0)) : Optional.empty());
      if (shown.isPresent()) {
        boolean sure = told.isPresent() || !isRinger || exact;
        boolean hasTabs =
            terminal.otherTtys() > 0 && !(sure && terminal.otherTtys() + 1 == all.size());
        Sight sight = hasTabs ? terminal.sight().through(Sight.IN_SOME_TAB) : terminal.sight();
        best = views.isEmpty() ? withClass(shown.get(), terminal.name()) : best;
        views.add(new View(shown.get().window(), sure, sight));
      } else if (best.className().isEmpty()) {
        Optional<Program> any = all.stream().findFirst().flatMap(desktop::programOf);
        best =
            Program.windowless(
                any.map(program -> withClass(program, terminal.name()).className())
                    .orElse(terminal.name()),
                0,
                0);
      }
    }
    return new TerminalWindows(views, best);
  }

  /** A Wayland window has no class, so it takes its terminal's name, or else its instance. */
  private static Program withClass(Program window, String terminal) {
    return !window.className().isEmpty()
        ? window
        : new Program(
            terminal.isEmpty() ? window.instance() : terminal,
            window.instance(),
            window.host(),
            window.title(),
            window.pid(),
            window.localPid(),
            window.window());
  }
}
