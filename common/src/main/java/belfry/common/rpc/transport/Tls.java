package belfry.common.rpc.transport;

import belfry.common.Failure;
import io.grpc.netty.shaded.io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.shaded.io.netty.handler.ssl.ClientAuth;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContext;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContextBuilder;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslProvider;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManager;

/** The settings for one end of a TLS 1.3 connection on which both ends show a key. */
public final class Tls {
  private static final String VERSION = "TLSv1.3";
  private static final int CACHED_SESSIONS = 16;

  final SslContext context;

  private Tls(SslContextBuilder builder) {
    try {
      context = GrpcSslContexts.configure(builder, SslProvider.JDK).protocols(VERSION).build();
    } catch (SSLException e) {
      throw Failure.of("cannot set up TLS", e);
    }
  }

  /** For a {@link GrpcListener}. {@code clients} judges the key that each client shows. */
  public static Tls server(PrivateKey key, X509Certificate certificate, TrustManager clients) {
    return new Tls(
        SslContextBuilder.forServer(key, certificate)
            .clientAuth(ClientAuth.REQUIRE)
            .trustManager(clients)
            .sessionCacheSize(CACHED_SESSIONS));
  }

  /** For a channel. {@code servers} judges the key that the server shows. */
  public static Tls client(PrivateKey key, X509Certificate certificate, TrustManager servers) {
    return new Tls(
        SslContextBuilder.forClient().keyManager(key, certificate).trustManager(servers));
  }
}
