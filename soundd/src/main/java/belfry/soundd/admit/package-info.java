/**
 * What becomes of a bell, whichever way it came: whether it may sound, with what, and the record.
 */
@NullMarked
package belfry.soundd.admit;

import org.jspecify.annotations.NullMarked;
