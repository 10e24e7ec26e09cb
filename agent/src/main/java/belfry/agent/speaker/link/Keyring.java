package belfry.agent.speaker.link;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.paths.Address;
import belfry.common.paths.UserPaths;
import belfry.common.rpc.transport.CallFailure;
import belfry.common.rpc.transport.Tls;
import belfry.common.rpc.transport.Transport;
import belfry.common.trust.Identity;
import belfry.common.trust.PairingCode;
import belfry.common.trust.StateFile;
import belfry.v1.PairRequest;
import belfry.v1.RingGrpc;
import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An agent's key and the daemons that it has paired with: a user's own, or the machine's. */
public final class Keyring {
  /** The fleet token with which belfry-enrol.service pairs the machine. */
  public static final Path MACHINE_TOKEN = UserPaths.systemConfig().resolve("fleet.token");

  private static final int PAIRING_SECONDS = 15;
  private static final int SEARCH_MILLIS = 8000;

  /** A daemon's key, and the address that it was paired at. */
  record Pin(String address, String fingerprint) {}

  /** Where the daemon was, and the name that it gave this agent. */
  public record Paired(Address address, String name) {}

  private final Path directory;

  /** Each record is a daemon's address and its fingerprint. */
  private final StateFile daemons;

  private @Nullable Identity identity;

  private Keyring(Path directory) {
    this.directory = directory;
    daemons = new StateFile(directory.resolve("daemons"), "daemons", 2);
  }

  public static Keyring ofUser() {
    return new Keyring(UserPaths.state());
  }

  public static Keyring ofMachine() {
    return new Keyring(UserPaths.machineState());
  }

  /** The file is read each time, so that a running agent follows a new pairing. */
  List<Pin> pins() {
    return daemons.read().stream().map(record -> new Pin(record.get(0), record.get(1))).toList();
  }

  /** The file that a pairing changes. */
  public Path file() {
    return daemons.path();
  }

  public boolean isPaired() {
    return !pins().isEmpty();
  }

  /** Whether it is paired with the daemon that made the code. */
  public boolean knowsMakerOf(PairingCode code) {
    return pins().stream().anyMatch(pin -> code.isFrom(pin.fingerprint()));
  }

  /** TLS that presents this key, and talks only to a daemon whose fingerprint passes. */
  Tls tls(Predicate<String> isTheDaemon) {
    if (identity == null) {
      identity = new Identity(directory.resolve("agent.key"));
    }
    return identity.clientTls(isTheDaemon);
  }

  /** Pairs with the daemon that made the code. {@code where} may be {@link Address#AUTO}. */
  public Paired pair(Address where, PairingCode code, String wantedName) throws IOException {
    if (where instanceof Address.Unix) {
      throw new IOException("a Unix socket needs no pairing");
    }
    AtomicReference<String> seen = new AtomicReference<>("");
    Tls tls =
        tls(
            fingerprint -> {
              seen.set(fingerprint);
              return code.isFrom(fingerprint);
            });
    Address address = where.equals(Address.AUTO) ? find(code) : where;
    PairRequest request =
        PairRequest.newBuilder().setSecret(code.secret()).setName(wantedName).build();
    String name;
    // A code works only once, so we make sure beforehand that the pairing can be stored.
    Closeable room = daemons.holdRoom();
    try (room) {
      name =
          Calls.first(
              Transport.resolve(address).stream()
                  .map(socket -> Transport.channel(socket, tls))
                  .toList(),
              channel ->
                  RingGrpc.newBlockingStub(channel)
                      .withDeadlineAfter(PAIRING_SECONDS, SECONDS)
                      .pair(request)
                      .getName());
    }
    daemons.update(
        records -> {
          records.removeIf(record -> record.get(0).equals(address.toString()));
          records.add(List.of(address.toString(), seen.get()));
        });
    return new Paired(address, name);
  }

  /**
   * Finds the first announced address that proves to have the code's key. All are tried at once, so
   * that a stranger's false announcement cannot delay the search.
   */
  private Address find(PairingCode code) throws IOException {
    Tls tls = tls(code::isFrom);
    Map<Address.Tcp, ManagedChannel> tried =
        new TreeMap<>(Comparator.comparing(Address.Tcp::toString));
    try (Discovery discovery = new Discovery()) {
      long start = System.nanoTime();
      for (long waited = 0;
          waited < SEARCH_MILLIS;
          waited = NANOSECONDS.toMillis(System.nanoTime() - start)) {
        for (Discovery.Found found : discovery.listen(200, any -> false)) {
          if (code.isFrom(found.fingerprint()) && !tried.containsKey(found.address())) {
            tried.put(found.address(), Transport.channel(found.address().resolve(), tls));
          }
        }
        for (Map.Entry<Address.Tcp, ManagedChannel> attempt : tried.entrySet()) {
          if (attempt.getValue().getState(true) == ConnectivityState.READY
              && (!attempt.getKey().isLinkLocal() || waited > Discovery.PLAIN_HEAD_START_MILLIS)) {
            return attempt.getKey();
          }
        }
      }
      throw new CallFailure(
          CallFailure.Reason.UNREACHABLE,
          "no daemon on this network shows that code's key; check the code, or give its ADDR");
    } finally {
      tried.values().forEach(ManagedChannel::shutdownNow);
    }
  }
}
