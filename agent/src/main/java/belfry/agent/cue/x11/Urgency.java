package belfry.agent.cue.x11;

import belfry.agent.x11.Core;
import belfry.agent.x11.Packet;
import java.util.Arrays;

/** The urgency hint. Whoever sets it must clear it, so we do when the window gets the focus. */
final class Urgency {
  private static final int URGENT = 1 << 8;
  private static final int HINT_WORDS = 9;

  private final Core core;

  Urgency(Core core) {
    this.core = core;
  }

  void raise(int window) {
    core.follow(window);
    set(window, true);
  }

  void offer(Packet event) {
    int window = Core.windowOf(event);
    if ((event.type() == Core.FOCUS_IN || event.type() == Core.DESTROY_NOTIFY)
        && core.unfollow(window)) {
      set(window, false);
    }
  }

  private void set(int window, boolean urgent) {
    int[] hints =
        Arrays.copyOf(
            core.propertyNumbers(core.askProperty(window, Core.WM_HINTS, 4 * HINT_WORDS)),
            HINT_WORDS);
    // With no answer we would write empty hints over the real ones.
    if (core.answers() && ((hints[0] & URGENT) != 0) != urgent) {
      hints[0] ^= URGENT;
      core.setNumbers(window, Core.WM_HINTS, Core.WM_HINTS, hints);
    }
  }
}
