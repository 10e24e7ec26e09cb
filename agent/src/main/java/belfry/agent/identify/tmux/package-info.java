/** Finds tmux servers and talks to them. */
@NullMarked
package belfry.agent.identify.tmux;

import org.jspecify.annotations.NullMarked;
