/**
 * Wires the daemon's parts and owns their lifetimes, as the soundd command or inside an agent. A
 * bell goes through {@code admit}, finds its clip in {@code sounds}, joins the {@code mix}, and
 * leaves by an {@code output}.
 */
@NullMarked
package belfry.soundd;

import org.jspecify.annotations.NullMarked;
