/** Keeps decoded clips in memory, and decodes the others beside the bell's path. */
@NullMarked
package belfry.soundd.cache;

import org.jspecify.annotations.NullMarked;
