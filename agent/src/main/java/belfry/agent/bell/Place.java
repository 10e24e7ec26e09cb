package belfry.agent.bell;

import belfry.common.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * Where a bell rang. A place is a chain from the inside out:
 *
 * <pre>{@code
 * ssh -> a tty -> a multiplexer's pane -> each terminal that shows it -> that terminal's window
 * }</pre>
 *
 * <p>Any link may be missing, and an unknown link is never guessed. The chain may repeat, as when
 * one multiplexer runs inside another. A place keeps the innermost tty and pane and the outermost
 * terminals. The links between them leave their names in the label, and limit the {@link Sight} of
 * each terminal.
 *
 * <p>A place answers three questions. {@link #label} says what it is called, {@link #isInView} says
 * whether the user can see it, and {@link #pane} and {@link #views} give the way there.
 *
 * <p>A search builds a place from the outside in, starting from {@link #of}. Only the event loop
 * may ask the desktop, so it fills in the terminals' windows afterwards.
 *
 * @param label the links that have names, the outermost first, such as {@code tmux work:2.1, ssh
 *     tower}
 * @param typed whether keys had just been read there when the bell rang
 * @param terminals those that can show the place, the best first
 */
public record Place(
    String label, Tty tty, Typed typed, Optional<Pane> pane, List<Terminal> terminals) {
  public static final Place UNKNOWN =
      new Place("", Tty.UNKNOWN, Typed.NO, Optional.empty(), List.of());

  public Place {
    terminals = List.copyOf(terminals);
  }

  /** Somewhere in that terminal. */
  public static Place of(Terminal terminal) {
    return UNKNOWN.withTerminals(List.of(terminal));
  }

  /** A place of which only the window is known. */
  public static Place of(View view) {
    return of(new Terminal(0, "", 0, false, view));
  }

  public boolean isKnown() {
    return !label.isEmpty() || pane.isPresent() || tty.isKnown() || !views().isEmpty();
  }

  /** The known windows of its terminals, the best first. */
  public List<View> views() {
    List<View> views = new ArrayList<>();
    for (Terminal terminal : terminals) {
      if (terminal.view().window() != 0) {
        views.add(terminal.view());
      }
    }
    return views;
  }

  /**
   * Whether the place is on show in a window that has the focus. If none of its windows is known,
   * we go by what its terminals have told a multiplexer about their focus.
   */
  public boolean isInView(Predicate<View> hasFocus) {
    boolean knowsAWindow = !views().isEmpty();
    for (Terminal terminal : terminals) {
      View view = terminal.view();
      if (!view.sight().isOnShow()) {
        continue;
      }
      if (knowsAWindow ? view.window() != 0 && hasFocus.test(view) : terminal.reportsFocus()) {
        return true;
      }
    }
    return false;
  }

  /** Whether the place can be reached through that window, even if it is hidden there now. */
  public boolean isShownIn(int window) {
    return views().stream().anyMatch(view -> view.window() == window);
  }

  /**
   * Whether the user has seen the place once that window gets the focus. A hidden tab or pane is
   * not seen that way. If we know no tty or pane to watch, though, the window is all that we can go
   * by.
   */
  public boolean isSeenIn(int window) {
    if (pane.isEmpty() && !tty.isKnown()) {
      return isShownIn(window);
    }
    return views().stream().anyMatch(view -> view.window() == window && view.sight().isOnShow());
  }

  /** Two places are compared by the most exact link that they have: pane, tty, then window. */
  public boolean isSameAs(Place other) {
    if (pane.isPresent() || other.pane.isPresent()) {
      return pane.equals(other.pane);
    }
    if (!label.equals(other.label)) {
      return false;
    }
    if (tty.isKnown() && other.tty.isKnown()) {
      return tty.equals(other.tty);
    }
    return isKnown() == other.isKnown() && firstWindow() == other.firstWindow();
  }

  /** Adds the name of an inner link, such as a pane or an ssh, to the label. */
  public Place inside(String name) {
    String separator = label.isEmpty() || name.isEmpty() ? "" : ", ";
    return new Place(Text.cut(label + separator + name), tty, typed, pane, terminals);
  }

  /** Adds an inner link that shows what rang only that well. */
  public Place seenAs(Sight sight) {
    return withEachTerminal(terminal -> terminal.seenAs(sight));
  }

  public Place inPane(Optional<Pane> innermost) {
    return new Place(label, tty, typed, innermost, terminals);
  }

  public Place onTty(Tty innermost) {
    return new Place(label, innermost, typed, pane, terminals);
  }

  public Place withTyped(Typed keys) {
    return new Place(label, tty, keys, pane, terminals);
  }

  /** Adds a second way out. Its label and pane count only if this place has none. */
  public Place orIn(Place other) {
    List<Terminal> both = new ArrayList<>(terminals);
    both.addAll(other.terminals);
    String name = label.isEmpty() ? other.label : label;
    return new Place(name, tty, typed, pane.or(other::pane), both);
  }

  public Place withTerminals(List<Terminal> others) {
    return new Place(label, tty, typed, pane, others);
  }

  public Place withEachTerminal(UnaryOperator<Terminal> change) {
    List<Terminal> changed = new ArrayList<>();
    for (Terminal terminal : terminals) {
      changed.add(change.apply(terminal));
    }
    return withTerminals(changed);
  }

  private int firstWindow() {
    List<View> views = views();
    return views.isEmpty() ? 0 : views.get(0).window();
  }
}
