package belfry.agent.identify;

import belfry.agent.bell.Bell;
import java.util.Collections;
import java.util.Set;

/**
 * A bell that a search has identified, with the way that it reached us. A multiplexer sends one BEL
 * to each of its terminals and to its hook, and {@link Repeats} uses this to ring it only once.
 *
 * @param windows the multiplexer's windows that the BEL may have come from; empty if it went
 *     through no multiplexer
 * @param route the terminal window or hook that passed the BEL on; empty if a script rang directly
 * @param copies how many times that route reports each BEL
 */
record Report(Bell bell, Set<String> windows, String route, int copies) {
  /** A report that no other route can repeat. */
  Report(Bell bell) {
    this(bell, Set.of());
  }

  Report(Bell bell, Set<String> windows) {
    this(bell, windows, "", 1);
  }

  Report by(String newRoute, int newCopies) {
    return new Report(bell, windows, newRoute, newCopies);
  }

  Report withBell(Bell other) {
    return new Report(other, windows, route, copies);
  }

  boolean mayBeSameBellAs(Report other) {
    return !Collections.disjoint(windows, other.windows);
  }
}
