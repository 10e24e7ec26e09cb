/** Bells for the eye, on an X display. Everything here runs on the event thread. */
@NullMarked
package belfry.agent.cue.x11;

import org.jspecify.annotations.NullMarked;
