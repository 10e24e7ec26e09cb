/** Which sound a bell gets. Names from outside are keys into an index, never parts of a path. */
@NullMarked
package belfry.soundd.library;

import org.jspecify.annotations.NullMarked;
