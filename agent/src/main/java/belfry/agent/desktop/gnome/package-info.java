/** What GNOME reports about a Wayland session: the time since the user's last input. */
@NullMarked
package belfry.agent.desktop.gnome;

import org.jspecify.annotations.NullMarked;
