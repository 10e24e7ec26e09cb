/** The daemon's counts, served to Prometheus. */
@NullMarked
package belfry.soundd.metrics;

import org.jspecify.annotations.NullMarked;
