/**
 * The binding to libpulse, by which the daemon plays and the agent sees the compositor's bell. It
 * holds no policy, and no pointer leaves it.
 */
@NullMarked
package belfry.common.pulse;

import org.jspecify.annotations.NullMarked;
