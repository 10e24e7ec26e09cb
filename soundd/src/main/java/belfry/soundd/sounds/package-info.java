/** Keeps decoded clips in memory, and decodes the others beside the bell's path. */
@NullMarked
package belfry.soundd.sounds;

import org.jspecify.annotations.NullMarked;
