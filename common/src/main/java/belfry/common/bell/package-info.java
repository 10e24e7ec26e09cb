/** A bell between an agent and a daemon: where it is sent, the mute, its record and its words. */
@NullMarked
package belfry.common.bell;

import org.jspecify.annotations.NullMarked;
