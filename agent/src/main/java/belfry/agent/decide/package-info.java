/** Decides what to do about an event, from the rules, the flags and the situation alone. */
@NullMarked
package belfry.agent.decide;

import org.jspecify.annotations.NullMarked;
