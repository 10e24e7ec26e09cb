/**
 * An X display as a desktop: the focus, the time since input, flashes, the urgency hint and raising
 * a window. It belongs to the event loop.
 *
 * <p>It shares the connection of {@code belfry.agent.source.x11}, which hears the display's bells.
 * The protocol itself is in {@code belfry.agent.xcb}.
 */
@NullMarked
package belfry.agent.desktop.x11;

import org.jspecify.annotations.NullMarked;
