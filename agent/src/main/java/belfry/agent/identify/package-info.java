/**
 * Learns who rang a bell and where, from the process table and the multiplexers, and finds the way
 * back there. An X bell starts at its window and looks inward; a script's starts at its tty and
 * looks outward. Neither guesses.
 */
@NullMarked
package belfry.agent.identify;

import org.jspecify.annotations.NullMarked;
