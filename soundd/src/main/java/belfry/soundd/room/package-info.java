/**
 * The daemon's side of a room of agents: the Ring and Control services, pairing, each agent's name
 * and settings, and the announcement on the local network.
 */
@NullMarked
package belfry.soundd.room;

import org.jspecify.annotations.NullMarked;
