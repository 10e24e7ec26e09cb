package belfry.agent.identify;

import belfry.agent.bell.Job;
import belfry.agent.identify.place.Links;
import java.util.Collections;
import java.util.Set;

/**
 * What the process table and the multiplexers say of a bell.
 *
 * @param pid the process to show for it; 0 if none is known
 * @param tty the device number of the terminal that a script rang from; 0 for any other bell
 */
record Ringer(int pid, Job job, Links links, int tty, PassedOn passedOn) {
  /**
   * How a multiplexer passed the bell on.
   *
   * @param windows those of its own that the bell may be from; empty if it passed nothing on
   * @param route what carried this report: a terminal's window, or a hook
   * @param copies how often that route reports each bell
   */
  record PassedOn(Set<String> windows, String route, int copies) {
    static final PassedOn NEVER = new PassedOn(Set.of(), "", 1);

    boolean mayBeSameBellAs(PassedOn other) {
      return !Collections.disjoint(windows, other.windows);
    }
  }

  Ringer(int pid, Job job, Links links) {
    this(pid, job, links, 0, PassedOn.NEVER);
  }

  Ringer by(String route, int copies) {
    return new Ringer(pid, job, links, tty, new PassedOn(passedOn.windows(), route, copies));
  }
}
