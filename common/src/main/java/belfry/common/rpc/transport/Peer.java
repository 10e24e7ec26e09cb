package belfry.common.rpc.transport;

import io.grpc.Context;

/**
 * The other end of one connection to a {@link GrpcListener}.
 *
 * @param process its pid, as the kernel reports it. It is 0 over TCP, and for a process outside our
 *     pid namespace.
 * @param address its IP address, or "local"
 */
public record Peer(int process, String address) {
  static final String LOCAL = "local";

  /** The default stands for a call that is made inside this process, with no connection. */
  static final Context.Key<Peer> CURRENT = Context.keyWithDefault("peer", new Peer(0, LOCAL));

  /** The peer of the call that this thread is serving. */
  public static Peer current() {
    return CURRENT.get();
  }
}
