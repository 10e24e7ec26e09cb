/** Decides whether a bell may sound, whichever way it came, and gives it a voice in the mix. */
@NullMarked
package belfry.soundd.admit;

import org.jspecify.annotations.NullMarked;
