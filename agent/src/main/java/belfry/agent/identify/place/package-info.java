/**
 * Finds the place of a process, tells whether the user is there, and takes the user there. A
 * multiplexer that can be asked about its panes implements {@link
 * belfry.agent.identify.place.Multiplexer} in a package of its own.
 */
@NullMarked
package belfry.agent.identify.place;

import org.jspecify.annotations.NullMarked;
