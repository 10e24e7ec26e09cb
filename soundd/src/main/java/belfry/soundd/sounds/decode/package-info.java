/** Turns a file of any format into a clip. Formats end here. */
@NullMarked
package belfry.soundd.sounds.decode;

import org.jspecify.annotations.NullMarked;
