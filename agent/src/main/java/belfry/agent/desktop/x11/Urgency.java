package belfry.agent.desktop.x11;

import belfry.agent.xcb.Core;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/**
 * Sets a window's urgency hint. Whoever sets the hint must also clear it, so we do that when the
 * window gets the focus.
 */
final class Urgency {
  private static final int URGENT = 1 << 8;
  private static final int HINT_WORDS = 9;

  private final Core core;
  private final Set<Integer> raised = new HashSet<>();

  Urgency(Core core) {
    this.core = core;
  }

  void raise(int window) {
    raised.add(window);
    core.follow(window);
    set(window, true);
  }

  /** Clears the hint if we set it. A hint that the program set itself is left alone. */
  void clear(int window) {
    if (raised.remove(window)) {
      set(window, false);
    }
  }

  private void set(int window, boolean urgent) {
    int[] hints =
        Arrays.copyOf(
            core.propertyNumbers(core.askProperty(window, Core.WM_HINTS, 4 * HINT_WORDS)),
            HINT_WORDS);
    // If the server did not answer in time, we would write empty hints over the real ones.
    if (core.answers() && ((hints[0] & URGENT) != 0) != urgent) {
      hints[0] ^= URGENT;
      core.setNumbers(window, Core.WM_HINTS, Core.WM_HINTS, hints);
    }
  }
}
