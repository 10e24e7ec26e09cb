package belfry.soundd.room;

import belfry.common.rpc.transport.Peer;
import belfry.common.trust.Fingerprint;
import belfry.v1.RingGrpc;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** Guards a TLS listener: a key that is not paired may call Pair, and nothing else. */
public final class PairingInterceptor implements ServerInterceptor {
  /** The fingerprint of the caller's key. It is null on a listener with no TLS. */
  static final Context.Key<@Nullable String> FINGERPRINT = Context.key("fingerprint");

  static final Status NOT_PAIRED =
      Status.UNAUTHENTICATED.withDescription(
          "this agent is not paired, or was revoked; run bellctl pair on the daemon's machine");

  private final PairedAgents pairedAgents;
  private final TrustLog log;

  public PairingInterceptor(PairedAgents pairedAgents, TrustLog log) {
    this.pairedAgents = pairedAgents;
    this.log = log;
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    String fingerprint = fingerprint(call.getAttributes().get(Grpc.TRANSPORT_ATTR_SSL_SESSION));
    boolean pairing =
        call.getMethodDescriptor()
            .getFullMethodName()
            .equals(RingGrpc.getPairMethod().getFullMethodName());
    if (fingerprint == null || !(pairing || pairedAgents.namesByKey().containsKey(fingerprint))) {
      log.note(
          TrustLog.Event.REFUSED,
          TrustLog.key(String.valueOf(fingerprint))
              + " from "
              + Peer.current().address()
              + ": it is not paired");
      call.close(NOT_PAIRED, new Metadata());
      return new ServerCall.Listener<>() {};
    }
    return Contexts.interceptCall(
        Context.current().withValue(FINGERPRINT, fingerprint), call, headers, next);
  }

  private static @Nullable String fingerprint(@Nullable SSLSession session) {
    try {
      return session == null ? null : Fingerprint.of(session.getPeerCertificates()[0]);
    } catch (SSLPeerUnverifiedException e) {
      return null;
    }
  }
}
