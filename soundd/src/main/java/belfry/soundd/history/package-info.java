/** Keeps bells on disk, for --keep-history. */
@NullMarked
package belfry.soundd.history;

import org.jspecify.annotations.NullMarked;
