/**
 * The list of bells that rang unseen, and the watchers that follow it. The event loop owns them
 * all. Each watcher is told of every change, and holds no timer or watch while the list is empty,
 * so an idle agent never wakes.
 */
@NullMarked
package belfry.agent.jobs;

import org.jspecify.annotations.NullMarked;
