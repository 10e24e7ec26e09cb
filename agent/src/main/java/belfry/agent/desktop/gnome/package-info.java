/** What GNOME tells of a Wayland session: its windows, and the time since the last input. */
@NullMarked
package belfry.agent.desktop.gnome;

import org.jspecify.annotations.NullMarked;
