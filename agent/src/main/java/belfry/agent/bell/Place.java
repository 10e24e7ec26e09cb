package belfry.agent.bell;

import java.util.List;
import java.util.Optional;

/**
 * Where a bell rang, however it came. What is not known is left out, and never guessed.
 *
 * @param label such as {@code tmux work:2.1} or {@code ssh tower}
 * @param tty the innermost one
 * @param views the best first
 * @param focusedByTmux it has no known window, but tmux shows it in a terminal that reports the
 *     focus
 */
public record Place(
    String label,
    Optional<Pane> pane,
    Tty tty,
    List<View> views,
    Typed typed,
    boolean focusedByTmux) {
  public static final Place UNKNOWN = new Place("", Optional.empty(), List.of());

  /** One of which neither a tty nor tmux tells anything. */
  public Place(String label, Optional<Pane> pane, List<View> views) {
    this(label, pane, Tty.UNKNOWN, views, Typed.NO, false);
  }

  public boolean isKnown() {
    return !label.isEmpty() || pane.isPresent() || tty.isKnown() || !views.isEmpty();
  }

  /** The same place, as other windows show it. */
  public Place shownAs(Place now) {
    return new Place(label, pane, tty, now.views, Typed.NO, now.focusedByTmux);
  }

  public boolean isSameAs(Place other) {
    if (pane.isPresent() || other.pane.isPresent()) {
      return pane.equals(other.pane);
    }
    if (tty.isKnown() && other.tty.isKnown()) {
      return label.equals(other.label) && tty.equals(other.tty);
    }
    return label.equals(other.label)
        && isKnown() == other.isKnown()
        && firstWindow() == other.firstWindow();
  }

  public boolean isShownIn(int window) {
    return views.stream().anyMatch(view -> view.window() == window);
  }

  /** Whether a look at that window shows it, or is the last that could be learnt of a visit. */
  public boolean isSeenIn(int window) {
    return views.stream()
        .anyMatch(
            view ->
                view.window() == window
                    && (view.sight().isOnShow() || (pane.isEmpty() && !tty.isKnown())));
  }

  private int firstWindow() {
    return views.isEmpty() ? 0 : views.get(0).window();
  }
}
