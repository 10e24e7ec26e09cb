/**
 * The agent, xbelld. Start at {@code Agent}, which builds and connects all of its parts, and {@code
 * Seat}, which takes each bell through them.
 */
@NullMarked
package belfry.agent;

import org.jspecify.annotations.NullMarked;
