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

  /** Whether anything is known that one could go to. */
  public boolean isReachable() {
    return pane.isPresent() || !views.isEmpty();
  }

  public boolean isSameAs(Place other) {
    if (pane.isPresent() || other.pane.isPresent()) {
      return pane.equals(other.pane);
    }
    return label.equals(other.label)
        && isReachable()
        && other.isReachable()
        && views.get(0).window() == other.views.get(0).window();
  }

  /** Whether a look at that window is as near as one can get. A hidden pane needs a visit. */
  public boolean isSeenIn(int window) {
    return views.stream()
        .anyMatch(
            view -> view.window() == window && (pane.isEmpty() || view.sight() != Sight.HIDDEN));
  }
}
