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
 * @param inner the links inside the pane, which stay as they were when the pane is found again
 */
public record Place(
    String label,
    Tty tty,
    Typed typed,
    Optional<Pane> pane,
    List<Terminal> terminals,
    Inner inner) {
  public static final Place UNKNOWN =
      new Place("", Tty.UNKNOWN, Typed.NO, Optional.empty(), List.of(), Inner.NONE);

  /**
   * What lies between a pane and what rang, such as an ssh. With no pane, it is all of the place.
   *
   * @param isFar the bell was forwarded from another machine, as the connection's peer shows
   */
  public record Inner(String label, Sight sight, boolean isFar) {
    static final Inner NONE = new Inner("", Sight.ACTIVE, false);
  }

  public Place {
    terminals = List.copyOf(terminals);
  }

  /** Somewhere in that terminal. */
  public static Place of(Terminal terminal) {
    return UNKNOWN.withTerminals(List.of(terminal));
  }

  /** A place of which only the window is known. */
  public static Place of(View view) {
    return of(new Terminal(0, "", 0, 0, false, view));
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

  /** There is no tty or pane to watch, so its window is all that we can go by. */
  public boolean isOnlyAWindow() {
    return pane.isEmpty() && !tty.isKnown() && !views().isEmpty();
  }

  /** Whether it is in a terminal that may get or lose the focus unnoticed, as a tab does. */
  public boolean changesFocusUnseen() {
    return pane.isEmpty() && terminals.stream().anyMatch(Terminal::changesFocusUnseen);
  }

  /** Whether a later search can ask a multiplexer or a terminal what has become of it. */
  public boolean canBeFoundAgain() {
    return pane.isPresent() || terminals.stream().anyMatch(Terminal::canBeAsked);
  }

  /** Whether its multiplexer did not answer, so that its pane has yet to be found. */
  public boolean isUnanswered() {
    return pane.filter(Pane::isUnanswered).isPresent();
  }

  /** A BEL's tty may be unknown. Its multiplexer's window, or its terminal's, is then compared. */
  public boolean mayBe(Place exact) {
    if (tty.isKnown()) {
      return tty.equals(exact.tty);
    }
    if (pane.isPresent() && exact.pane.isPresent()) {
      return pane.get().mayBe(exact.pane.get());
    }
    return views().stream().anyMatch(view -> exact.isShownIn(view.window()));
  }

  /** Whether this is only what an unanswered look-up left of an earlier place. */
  public boolean saysLessThan(Place earlier) {
    return !isKnown() || (isUnanswered() && tty.equals(earlier.tty));
  }

  /** Its most exact link as text: the tty, or else the pane, or else the window. */
  String address() {
    if (tty.isKnown()) {
      return "tty " + tty.device();
    }
    if (pane.isPresent()) {
      Pane ids = pane.get();
      return "pane " + ids.serverPid() + ids.session() + ids.window() + ids.pane();
    }
    return "window " + (views().isEmpty() ? 0 : views().get(0).window()) + " " + label;
  }

  /** The same place, with its pane where a later look-up has found it. */
  public Place withPaneAt(Place found) {
    Place whole = found.inside(inner.label()).seenAs(inner.sight());
    return new Place(whole.label, tty, Typed.NO, whole.pane, whole.terminals, inner);
  }

  /** Adds the name of an inner link, such as a pane or an ssh, to the label. */
  public Place inside(String name) {
    Inner deeper = new Inner(joined(inner.label(), name), inner.sight(), inner.isFar());
    return new Place(joined(label, name), tty, typed, pane, terminals, deeper);
  }

  /** Adds an inner link that shows what rang only that well. */
  public Place seenAs(Sight sight) {
    return withEachTerminal(terminal -> terminal.seenAs(sight))
        .withInner(new Inner(inner.label(), sight.through(inner.sight()), inner.isFar()));
  }

  public Place onAFarMachine() {
    return withInner(new Inner(inner.label(), inner.sight(), true));
  }

  public Place inPane(Optional<Pane> innermost) {
    return new Place(label, tty, typed, innermost, terminals, Inner.NONE);
  }

  public Place onTty(Tty innermost) {
    return new Place(label, innermost, typed, pane, terminals, inner);
  }

  public Place withTyped(Typed keys) {
    return new Place(label, tty, keys, pane, terminals, inner);
  }

  /** Adds a second way out. Its label and pane count only if this place has none. */
  public Place orIn(Place other) {
    List<Terminal> both = new ArrayList<>(terminals);
    both.addAll(other.terminals);
    String name = label.isEmpty() ? other.label : label;
    Place holder = pane.isEmpty() && other.pane.isPresent() ? other : this;
    return new Place(name, tty, typed, holder.pane, both, holder.inner);
  }

  public Place withTerminals(List<Terminal> others) {
    return new Place(label, tty, typed, pane, others, inner);
  }

  public Place withEachTerminal(UnaryOperator<Terminal> change) {
    List<Terminal> changed = new ArrayList<>();
    for (Terminal terminal : terminals) {
      changed.add(change.apply(terminal));
    }
    return withTerminals(changed);
  }

  private Place withInner(Inner other) {
    return new Place(label, tty, typed, pane, terminals, other);
  }

  private static String joined(String outer, String name) {
    return Text.cut(outer.isEmpty() || name.isEmpty() ? outer + name : outer + ", " + name);
  }
}
