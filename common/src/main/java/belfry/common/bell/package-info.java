/**
 * What an agent and a daemon both need for a bell: where it is sent, the mute, the log of bells,
 * and the words that describe one.
 */
@NullMarked
package belfry.common.bell;

import org.jspecify.annotations.NullMarked;
