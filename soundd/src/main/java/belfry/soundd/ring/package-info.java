/**
 * What becomes of a bell, whichever way it came: whether it may sound, with what, and the record.
 */
@NullMarked
package belfry.soundd.ring;

import org.jspecify.annotations.NullMarked;
