/**
 * What tells the jobs of the world: keys, looks, and places and processes that end. Nothing here
 * holds a timer or a watch while there are no jobs, so an idle agent never wakes.
 */
@NullMarked
package belfry.agent.jobs.watch;

import org.jspecify.annotations.NullMarked;
