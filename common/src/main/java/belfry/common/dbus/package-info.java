/**
 * The binding to libdbus, for notifications, do-not-disturb, GNOME's idle time and Avahi. It holds
 * no policy.
 */
@NullMarked
package belfry.common.dbus;

import org.jspecify.annotations.NullMarked;
