/** Serves EsounD clients, each on a thread of its own, and mixes them with the bells. */
@NullMarked
package belfry.soundd.esd;

import org.jspecify.annotations.NullMarked;
