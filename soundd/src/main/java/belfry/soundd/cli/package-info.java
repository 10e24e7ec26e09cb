/** The two ways to run the daemon, as a command and inside an agent, and the wiring they share. */
@NullMarked
package belfry.soundd.cli;

import org.jspecify.annotations.NullMarked;
