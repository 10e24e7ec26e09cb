/** Bells for the eye that need no X. */
@NullMarked
package belfry.agent.cue;

import org.jspecify.annotations.NullMarked;
