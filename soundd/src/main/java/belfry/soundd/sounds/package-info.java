/**
 * Chooses a bell's sound from the user's directory, the theme and the generated sounds, and keeps
 * decoded clips in memory. It also lists and assigns sounds, and speaks phrases.
 */
@NullMarked
package belfry.soundd.sounds;

import org.jspecify.annotations.NullMarked;
