package belfry.agent.speaker.link;

import belfry.common.Failure;
import belfry.common.paths.Address;
import belfry.common.posix.Posix;
import belfry.common.rpc.transport.CallFailure;
import belfry.common.rpc.transport.Tls;
import belfry.common.trust.PairingCode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The daemons that this agent trusts, and which of its keys each one knows. The machine's pairings
 * come before the user's. Only one thread at a time may use this.
 */
public final class KnownDaemons {
  static final String NOT_PAIRED =
      "this agent is not paired with it; run bellctl pair on its machine";

  private final Keyring user = Keyring.ofUser();
  private final Keyring machine = Keyring.ofMachine();
  private final List<Keyring> keyrings = List.of(machine, user);
  private final Map<List<Object>, Tls> contexts = new HashMap<>();

  /** The modification time of the last token file that the daemon accepted or refused. */
  private long answeredMillis;

  public Set<String> fingerprints() {
    return pins().stream()
        .map(Keyring.Pin::fingerprint)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** Whether the key that would be shown there is the machine's, and not the user's. */
  public boolean usesMachineKey(Address address) {
    Optional<String> pinned = pinnedAt(address);
    return machine.pins().stream()
        .anyMatch(pin -> pinned.map(pin.fingerprint()::equals).orElse(true));
  }

  List<Keyring.Pin> pins() {
    return keyrings.stream().flatMap(keyring -> keyring.pins().stream()).toList();
  }

  Optional<String> pinnedAt(Address address) {
    return pins().stream()
        .filter(pin -> pin.address().equals(address.toString()))
        .map(Keyring.Pin::fingerprint)
        .findFirst();
  }

  /**
   * Whether the daemon at that address may have made the token. At an address that we have paired
   * with, that takes a readable token with the same key.
   */
  boolean mayBeMakerOf(Path token, Address address) {
    try {
      return pinnedAt(address).map(pinned -> PairingCode.read(token).isFrom(pinned)).orElse(true);
    } catch (Failure unreadable) {
      return false;
    }
  }

  /**
   * Enrols with a token, unless the token's daemon is known already. A token that is newer than the
   * user's pairing is tried even so, since it may have been made for an agent that was revoked.
   */
  void enrol(Address address, Path token) throws IOException {
    PairingCode code = PairingCode.read(token);
    if (machine.knowsMakerOf(code)) {
      return;
    }
    if (!user.knowsMakerOf(code)) {
      user.pair(address, code, Posix.hostName());
      return;
    }
    long tokenMillis = token.toFile().lastModified();
    if (tokenMillis != answeredMillis && tokenMillis > user.file().toFile().lastModified()) {
      try {
        user.pair(address, code, Posix.hostName());
        answeredMillis = tokenMillis;
      } catch (IOException e) {
        // The failure is not passed on, since the pairing that we have may still be good.
        if (e instanceof CallFailure failure
            && failure.reason() != CallFailure.Reason.UNREACHABLE) {
          answeredMillis = tokenMillis;
        }
      }
    }
  }

  /**
   * TLS settings that accept only those daemons: one for each of our keys that any of them knows.
   */
  List<Tls> tlsFor(Set<String> fingerprints) {
    Set<String> left = new HashSet<>(fingerprints);
    List<Tls> all = new ArrayList<>();
    for (Keyring keyring : keyrings) {
      Set<String> its =
          keyring.pins().stream()
              .map(Keyring.Pin::fingerprint)
              .filter(left::remove)
              .collect(Collectors.toSet());
      if (!its.isEmpty()) {
        all.add(
            contexts.computeIfAbsent(List.of(keyring, its), unused -> keyring.tls(its::contains)));
      }
    }
    return all;
  }
}
