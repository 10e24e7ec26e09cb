/** The values that every source makes and every rule reads: a bell, who rang it, and its kind. */
@NullMarked
package belfry.agent.bell;

import org.jspecify.annotations.NullMarked;
