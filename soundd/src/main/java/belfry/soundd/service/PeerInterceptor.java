package belfry.soundd.service;

import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import java.net.InetSocketAddress;

/** Notes where each call comes from. */
public final class PeerInterceptor implements ServerInterceptor {
  static final Context.Key<String> ADDRESS = Context.keyWithDefault("address", "local");

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    return call.getAttributes().get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR)
            instanceof InetSocketAddress peer
        ? Contexts.interceptCall(
            Context.current().withValue(ADDRESS, peer.getAddress().getHostAddress()),
            call,
            headers,
            next)
        : next.startCall(call, headers);
  }
}
