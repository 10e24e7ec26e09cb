/** The daemon's announcement on the local network, through Avahi. */
@NullMarked
package belfry.soundd.announce;

import org.jspecify.annotations.NullMarked;
