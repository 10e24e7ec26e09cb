package belfry.agent.speaker.link;

import belfry.common.paths.Address;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Opens channels to a daemon. Its methods may block. They are called one at a time, from a pool.
 */
public interface Dialer {
  /** One channel for each address that the daemon may be at. */
  List<ManagedChannel> dial() throws IOException;

  /** Learns which channel the daemon answered on. No dialling follows until that stream ends. */
  default void settled(ManagedChannel channel) {}

  /** Learns that no more dialling will come. */
  default void close() {}

  /** With a {@code token} file, an unpaired agent enrols itself. */
  static Dialer to(Address address, boolean plaintext, Optional<Path> token) {
    return address.equals(Address.AUTO)
        ? new AutoDialer(token, any -> true)
        : new TrustingDialer(address, plaintext, token);
  }
}
