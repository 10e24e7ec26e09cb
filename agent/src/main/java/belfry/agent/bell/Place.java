package belfry.agent.bell;

import java.util.List;
import java.util.Optional;

/**
 * Where a bell rang, however it came. What is not known is left out, and never guessed.
 *
 * @param label such as {@code tmux work:2.1} or {@code ssh tower}
 * @param views the best first
 */
public record Place(String label, Optional<Pane> pane, List<View> views) {
  public static final Place UNKNOWN = new Place("", Optional.empty(), List.of());

  public boolean isKnown() {
    return !equals(UNKNOWN);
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
