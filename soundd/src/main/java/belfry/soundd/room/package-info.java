/** The daemon's announcement on the local network, through Avahi. */
@NullMarked
package belfry.soundd.room;

import org.jspecify.annotations.NullMarked;
