/** Finds what an agent's flags and rules ask for and cannot have, for the doctor. */
@NullMarked
package belfry.agent.checks;

import org.jspecify.annotations.NullMarked;
