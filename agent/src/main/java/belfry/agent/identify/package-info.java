/**
 * Finds who rang a bell and where, from the process table and the multiplexers. {@link
 * belfry.agent.identify.Identifier} is the way in. The search for an X bell starts at its window
 * and looks inward. The search for a script's bell starts at its tty and looks outward. What a
 * search cannot find is left out, and never guessed.
 */
@NullMarked
package belfry.agent.identify;

import org.jspecify.annotations.NullMarked;
