/**
 * The immutable values that travel the way of a bell: the event, who rang it, the command that it
 * is about, and its place.
 */
@NullMarked
package belfry.agent.bell;

import org.jspecify.annotations.NullMarked;
