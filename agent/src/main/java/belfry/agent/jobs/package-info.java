/**
 * The jobs: one record for each coding agent's session and for each place's last command. {@code
 * Jobs.after} is the pure function that changes them, and {@code JobBoard} holds them on the event
 * loop.
 */
@NullMarked
package belfry.agent.jobs;

import org.jspecify.annotations.NullMarked;
