/**
 * The serving side of gRPC, which an agent and a daemon both have: agents' streams with their
 * heartbeats and holds, the owner's requests, and the user's own sockets.
 */
@NullMarked
package belfry.common.rpc;

import org.jspecify.annotations.NullMarked;
