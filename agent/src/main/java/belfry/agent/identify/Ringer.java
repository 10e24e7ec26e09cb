package belfry.agent.identify;

import belfry.agent.bell.Job;
import java.util.Set;

/**
 * What the process table and the multiplexers say of a bell.
 *
 * @param pid the process to show for it; 0 if none is known
 * @param tty the device number of the terminal that a script rang from; 0 for any other bell
 * @param passedOnFrom for a bell that a multiplexer passed on, the windows that it may be from
 */
record Ringer(int pid, Job job, Links links, int tty, Set<String> passedOnFrom) {
  Ringer(int pid, Job job, Links links) {
    this(pid, job, links, 0, Set.of());
  }
}
