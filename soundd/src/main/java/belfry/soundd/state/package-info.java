/** What a daemon stores of its agents: their keys, names and settings. */
@NullMarked
package belfry.soundd.state;

import org.jspecify.annotations.NullMarked;
