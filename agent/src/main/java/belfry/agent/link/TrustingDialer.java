package belfry.agent.link;

import belfry.common.Address;
import belfry.common.net.CallFailure;
import belfry.common.net.Transport;
import belfry.common.posix.Posix;
import belfry.common.trust.Identity;
import belfry.common.trust.PairingCode;
import io.grpc.ManagedChannel;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Dials under TLS if the address is paired, and in plain text only on this machine or by request.
 */
public final class TrustingDialer implements Dialer {
  private static final int MAX_ADDRESSES = 4;

  private final Address address;
  private final boolean plaintext;
  private final Optional<Path> token;
  private final KnownDaemons known = new KnownDaemons();
  private String pinned = "";
  private @Nullable SslContext tls;

  /** With a {@code token} file, an unpaired agent enrols itself. */
  public TrustingDialer(Address address, boolean plaintext, Optional<Path> token) {
    this.address = address;
    this.plaintext = plaintext;
    this.token = token;
  }

  @Override
  public List<ManagedChannel> dial() throws IOException {
    List<SocketAddress> sockets = Transport.resolve(address);
    SslContext security = plaintext || address instanceof Address.Unix ? null : tls();
    List<ManagedChannel> channels = new ArrayList<>();
    for (SocketAddress socket : sockets) {
      if ((security != null || plaintext || Transport.isLocal(socket))
          && channels.size() < MAX_ADDRESSES) {
        channels.add(Transport.channel(socket, security));
      }
    }
    if (channels.isEmpty()) {
      throw new CallFailure(
          CallFailure.Reason.NOT_PAIRED,
          "this agent is not paired with it; run bellctl pair on its machine");
    }
    return channels;
  }

  private @Nullable SslContext tls() throws IOException {
    if (token.isPresent() && known.fingerprintAt(address).isEmpty()) {
      known.pair(address, PairingCode.read(token.get()), Posix.hostName());
    }
    String fingerprint = known.fingerprintAt(address).orElse("");
    if (!fingerprint.equals(pinned)) {
      tls = fingerprint.isEmpty() ? null : Identity.ofAgent().clientTls(fingerprint::equals);
      pinned = fingerprint;
    }
    return tls;
  }
}
