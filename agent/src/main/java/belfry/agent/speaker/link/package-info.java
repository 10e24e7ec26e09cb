/** Carries bells to a daemon across a socket, and mends the link. It never blocks the caller. */
@NullMarked
package belfry.agent.speaker.link;

import org.jspecify.annotations.NullMarked;
