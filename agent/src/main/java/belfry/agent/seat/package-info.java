/**
 * The way of every bell through an agent, and what it leaves: the mute, the history and the waiting
 * list.
 */
@NullMarked
package belfry.agent.seat;

import org.jspecify.annotations.NullMarked;
