package belfry.agent.link;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Address;
import belfry.common.UserPaths;
import belfry.common.net.Transport;
import belfry.common.trust.Identity;
import belfry.common.trust.PairingCode;
import belfry.common.trust.StateFile;
import belfry.v1.PairRequest;
import belfry.v1.RingGrpc;
import io.grpc.ManagedChannel;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContext;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/** The daemons that this user's agents have paired with, each pinned to its address. */
public final class KnownDaemons {
  private static final int PAIRING_SECONDS = 15;

  /** Address and fingerprint. */
  private final StateFile file = new StateFile(UserPaths.state().resolve("daemons"), "daemons", 2);

  /** Read each time, so that a running agent follows a new pairing. */
  Optional<String> fingerprintAt(Address address) {
    return file.read().stream()
        .filter(record -> record.get(0).equals(address.toString()))
        .map(record -> record.get(1))
        .findAny();
  }

  /** Returns the name that the daemon gave this agent. */
  public String pair(Address address, PairingCode code, String wantedName) throws IOException {
    if (address instanceof Address.Unix) {
      throw new IOException("a Unix socket needs no pairing");
    }
    AtomicReference<String> seen = new AtomicReference<>("");
    SslContext tls =
        Identity.ofAgent()
            .clientTls(
                fingerprint -> {
                  seen.set(fingerprint);
                  return fingerprint.startsWith(code.fingerprintStart());
                });
    PairRequest request =
        PairRequest.newBuilder().setSecret(code.secret()).setName(wantedName).build();

    List<ManagedChannel> channels =
        Transport.resolve(address).stream().map(socket -> Transport.channel(socket, tls)).toList();
    String name;
    Closeable room = file.holdRoom();
    try (room) {
      name =
          Calls.first(
              channels,
              channel ->
                  RingGrpc.newBlockingStub(channel)
                      .withDeadlineAfter(PAIRING_SECONDS, SECONDS)
                      .pair(request)
                      .getName());
    }
    file.update(
        records -> {
          records.removeIf(record -> record.get(0).equals(address.toString()));
          records.add(List.of(address.toString(), seen.get()));
        });
    return name;
  }
}
