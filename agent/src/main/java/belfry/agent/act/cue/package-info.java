/** Bells for the eye that need no X. */
@NullMarked
package belfry.agent.act.cue;

import org.jspecify.annotations.NullMarked;
