/**
 * Turns voices into samples. There is one format, 16-bit at {@link belfry.soundd.mix.Clip#RATE},
 * and one thread, which takes no lock, reads no file and allocates nothing while it mixes.
 */
@NullMarked
package belfry.soundd.mix;

import org.jspecify.annotations.NullMarked;
