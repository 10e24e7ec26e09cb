/**
 * Who waits for the user: the list of bells that rang unseen, and what follows it. Each follower is
 * told of every change, and holds no timer or watch while the list is empty.
 */
@NullMarked
package belfry.agent.jobs;

import org.jspecify.annotations.NullMarked;
