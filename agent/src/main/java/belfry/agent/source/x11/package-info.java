/**
 * An X display as a source of bells: it opens and claims the display, reads the settings that the
 * display holds, hears each bell once, and learns who rang.
 *
 * <p>The protocol itself is in {@code belfry.agent.xcb}. The focus, idle time and cues of a display
 * are in {@code belfry.agent.desktop.x11}.
 */
@NullMarked
package belfry.agent.source.x11;

import org.jspecify.annotations.NullMarked;
