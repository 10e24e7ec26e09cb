/** Bells for the eye, on an X display. Everything here runs on the event thread. */
@NullMarked
package belfry.agent.desktop.x11;

import org.jspecify.annotations.NullMarked;
