/** Hears each bell of an X display once, and learns who rang it. It runs on the event thread. */
@NullMarked
package belfry.agent.source.x11;

import org.jspecify.annotations.NullMarked;
