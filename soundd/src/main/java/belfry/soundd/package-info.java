/** Builds the daemon's parts and owns their lifetimes, as a command or inside an agent. */
@NullMarked
package belfry.soundd;

import org.jspecify.annotations.NullMarked;
