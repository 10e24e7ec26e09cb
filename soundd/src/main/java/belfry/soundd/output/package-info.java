/** The devices that the mix can go to, and the choice among them. */
@NullMarked
package belfry.soundd.output;

import org.jspecify.annotations.NullMarked;
