/** The daemon's options. */
@NullMarked
package belfry.soundd.config;

import org.jspecify.annotations.NullMarked;
