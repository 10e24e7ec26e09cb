/** Bells for the eye. Everything here runs on the capture thread. */
@NullMarked
package belfry.agent.cue;

import org.jspecify.annotations.NullMarked;
