/** Keeps a seat to one agent, and says which process that is. */
@NullMarked
package belfry.agent.claim;

import org.jspecify.annotations.NullMarked;
