package belfry.agent.speaker.link;

import belfry.common.paths.Address;
import belfry.common.rpc.transport.CallFailure;
import belfry.common.rpc.transport.Transport;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Dials one address. If we paired at that address, the daemon must show the same key as then.
 * Otherwise any paired daemon's key will do. Plain text is used only within this machine, or if the
 * user asks for it.
 */
final class TrustingDialer implements Dialer {
  private static final int MAX_ADDRESSES = 4;
  private final Address address;
  private final boolean plaintext;
  private final Optional<Path> token;
  private final KnownDaemons known = new KnownDaemons();

  TrustingDialer(Address address, boolean plaintext, Optional<Path> token) {
    this.address = address;
    this.plaintext = plaintext;
    this.token = token;
  }

  @Override
  public List<ManagedChannel> dial() throws IOException {
    List<SocketAddress> sockets = Transport.resolve(address).stream().limit(MAX_ADDRESSES).toList();
    boolean secure = !plaintext && address instanceof Address.Tcp;
    if (secure && token.isPresent() && known.mayBeMakerOf(token.get(), address)) {
      known.enrol(address, token.get());
    }
    Optional<String> pinned = secure ? known.pinnedAt(address) : Optional.empty();
    List<ManagedChannel> channels = new ArrayList<>();
    for (SocketAddress socket : sockets) {
      boolean expectsKey = pinned.isPresent() || token.isPresent() || !Transport.isLocal(socket);
      if (!secure || !expectsKey) {
        channels.add(Transport.channel(socket, null));
      } else {
        known
            .tlsFor(pinned.map(Set::of).orElseGet(known::fingerprints))
            .forEach(tls -> channels.add(Transport.channel(socket, tls)));
      }
    }
    if (channels.isEmpty()) {
      throw new CallFailure(CallFailure.Reason.NOT_PAIRED, KnownDaemons.NOT_PAIRED);
    }
    return channels;
  }
}
