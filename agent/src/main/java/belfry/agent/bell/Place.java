package belfry.agent.bell;

import java.util.List;
import java.util.Optional;

/**
 * Where a bell rang, however it came. What is not known is left out, and never guessed.
 *
 * @param label such as {@code tmux work:2.1} or {@code ssh tower}
 * @param views the best first
 * @param focusedByTmux it has no known window, but tmux shows it in a terminal that reports the
 *     focus
 */
public record Place(
    String label, Optional<Pane> pane, List<View> views, Typed typed, boolean focusedByTmux) {
  public static final Place UNKNOWN = new Place("", Optional.empty(), List.of());

  /** One of which neither a tty nor tmux tells anything. */
  public Place(String label, Optional<Pane> pane, List<View> views) {
    this(label, pane, views, Typed.NO, false);
  }

  public boolean isKnown() {
    return !label.isEmpty() || pane.isPresent() || !views.isEmpty();
  }

  public boolean isSameAs(Place other) {
    if (pane.isPresent() || other.pane.isPresent()) {
      return pane.equals(other.pane);
    }
    return label.equals(other.label) && firstWindow() == other.firstWindow();
  }

  /** Whether a look at that window is as near as one can get. A hidden pane needs a visit. */
  public boolean isSeenIn(int window) {
    return views.stream()
        .anyMatch(
            view -> view.window() == window && (pane.isEmpty() || view.sight() != Sight.HIDDEN));
  }

  private int firstWindow() {
    return views.isEmpty() ? 0 : views.get(0).window();
  }
}
