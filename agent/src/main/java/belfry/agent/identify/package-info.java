/**
 * Finds which command inside a terminal or tmux rang, by what /proc and tmux say. It never guesses.
 */
@NullMarked
package belfry.agent.identify;

import org.jspecify.annotations.NullMarked;
