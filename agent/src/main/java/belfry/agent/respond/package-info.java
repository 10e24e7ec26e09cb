/**
 * Carries out what the rules and the flags say. It runs on the event thread, and waits for nothing.
 */
@NullMarked
package belfry.agent.respond;

import org.jspecify.annotations.NullMarked;
