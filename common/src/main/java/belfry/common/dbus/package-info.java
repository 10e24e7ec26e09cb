/** The binding to libdbus, for notifications and Avahi. It holds no policy. */
@NullMarked
package belfry.common.dbus;

import org.jspecify.annotations.NullMarked;
