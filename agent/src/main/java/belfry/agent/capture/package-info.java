/** Hears each bell once, and learns who rang it. Everything here runs on the capture thread. */
@NullMarked
package belfry.agent.capture;

import org.jspecify.annotations.NullMarked;
