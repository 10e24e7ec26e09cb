package belfry.agent.link;

import belfry.common.Address;
import belfry.common.posix.Posix;
import belfry.common.trust.PairingCode;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContext;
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
 * Whom this agent trusts, and with which key. The machine's pairings come before the user's. For
 * one thread.
 */
public final class KnownDaemons {
  static final String NOT_PAIRED =
      "this agent is not paired with it; run bellctl pair on its machine";

  private final Keyring user = Keyring.ofUser();
  private final List<Keyring> keyrings = List.of(Keyring.ofMachine(), user);
  private final Map<List<Object>, SslContext> contexts = new HashMap<>();

  public Set<String> fingerprints() {
    return pins().stream()
        .map(Keyring.Pin::fingerprint)
        .collect(Collectors.toCollection(LinkedHashSet::new));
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

  /** Enrols with a token, unless the token's daemon is known already. */
  void enrol(Address address, Path token) throws IOException {
    PairingCode code = PairingCode.read(token);
    if (fingerprints().stream().noneMatch(known -> known.startsWith(code.fingerprintStart()))) {
      user.pair(address, code, Posix.hostName());
    }
  }

  /** TLS that accepts those daemons alone; one for each of our keys that any of them knows. */
  List<SslContext> tlsFor(Set<String> fingerprints) {
    Set<String> left = new HashSet<>(fingerprints);
    List<SslContext> all = new ArrayList<>();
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
