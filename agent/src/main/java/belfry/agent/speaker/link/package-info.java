/**
 * The link to a daemon across a socket: finding it, pairing with it, and keeping a stream of bells
 * open to it. Ringing never blocks; dialling, pairing and single calls do.
 */
@NullMarked
package belfry.agent.speaker.link;

import org.jspecify.annotations.NullMarked;
