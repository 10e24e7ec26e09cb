/** Thin owners of the system's audio and codec libraries. No pointer leaves this package. */
@NullMarked
package belfry.soundd.binding;

import org.jspecify.annotations.NullMarked;
