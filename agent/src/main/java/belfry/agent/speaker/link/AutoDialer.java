package belfry.agent.speaker.link;

import belfry.common.Failure;
import belfry.common.paths.Address;
import belfry.common.paths.UserPaths;
import belfry.common.rpc.transport.CallFailure;
import belfry.common.rpc.transport.Tls;
import belfry.common.rpc.transport.Transport;
import belfry.common.trust.StateFile;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Dials paired daemons wherever they may be: where they last were, where they were paired, and
 * where they are announced.
 */
public final class AutoDialer implements Dialer {
  private static final Logger LOG = LoggerFactory.getLogger(AutoDialer.class);

  /** If more addresses than this are announced, each round tries this many at random. */
  private static final int MAX_ANNOUNCED = 16;

  private static final int LISTEN_MILLIS = 150;

  /**
   * Browsing begins afresh this often, to forget old announcements and find an Avahi that
   * restarted.
   */
  private static final int ROUNDS_OF_A_BROWSE = 10;

  private final Optional<Path> token;
  private final Predicate<String> wanted;
  private final KnownDaemons known = new KnownDaemons();

  /** Each record is a daemon's fingerprint and the address where it last answered. */
  private final StateFile lastAddresses =
      new StateFile(UserPaths.state().resolve("addresses"), "addresses", 2);

  private final Map<ManagedChannel, Keyring.Pin> dialled = new WeakHashMap<>();
  private @Nullable Discovery discovery;
  private int rounds;

  /** {@code wanted} chooses among the paired daemons, by fingerprint. */
  public AutoDialer(Optional<Path> token, Predicate<String> wanted) {
    this.token = token;
    this.wanted = wanted;
  }

  @Override
  public List<ManagedChannel> dial() throws IOException {
    if (token.isPresent()) {
      enrol(token.get());
    }
    Set<String> keys = known.fingerprints().stream().filter(wanted).collect(Collectors.toSet());
    if (keys.isEmpty()) {
      throw new CallFailure(
          CallFailure.Reason.NOT_PAIRED,
          "this agent is not paired with any daemon; run bellctl pair beside the speaker");
    }
    List<Keyring.Pin> pins = known.pins();
    Set<Keyring.Pin> places = new LinkedHashSet<>(announced(keys));
    lastAddresses
        .read()
        .forEach(record -> places.add(new Keyring.Pin(record.get(1), record.get(0))));
    places.addAll(pins);
    places.removeIf(place -> !keys.contains(place.fingerprint()) || isPinnedToAnother(place, pins));
    List<ManagedChannel> channels = new ArrayList<>();
    places.stream().filter(place -> !isLinkLocal(place)).forEach(place -> open(place, channels));
    // A link-local address is tried only if no ordinary one connects soon.
    List<Keyring.Pin> linkLocal = places.stream().filter(AutoDialer::isLinkLocal).toList();
    if (!linkLocal.isEmpty()
        && Calls.firstToConnect(channels, Discovery.PLAIN_HEAD_START_MILLIS).isEmpty()) {
      linkLocal.forEach(place -> open(place, channels));
    }
    if (channels.isEmpty()) {
      throw new CallFailure(
          CallFailure.Reason.UNREACHABLE,
          "no paired daemon is announced, or has an address that is known");
    }
    return channels;
  }

  @Override
  public void settled(ManagedChannel channel) {
    stopBrowsing();
    Keyring.Pin place = dialled.get(channel);
    if (place == null) {
      return;
    }
    List<String> last = List.of(place.fingerprint(), place.address());
    try {
      if (!lastAddresses.read().contains(last)) {
        lastAddresses.update(
            records -> {
              records.removeIf(record -> record.get(0).equals(place.fingerprint()));
              records.add(last);
            });
      }
    } catch (Failure failure) {
      LOG.warn("{}", failure.getMessage());
    }
  }

  @Override
  public void close() {
    stopBrowsing();
  }

  /** An address that was paired with one daemon is never tried for another. */
  private static boolean isPinnedToAnother(Keyring.Pin place, List<Keyring.Pin> pins) {
    return !pins.contains(place)
        && pins.stream().anyMatch(pin -> pin.address().equals(place.address()));
  }

  private static boolean isLinkLocal(Keyring.Pin place) {
    return Address.parse(place.address()) instanceof Address.Tcp tcp && tcp.isLinkLocal();
  }

  /** If enrolling fails, an agent that knows other daemons goes on to dial those. */
  private void enrol(Path file) throws IOException {
    try {
      known.enrol(Address.AUTO, file);
    } catch (IOException | Failure e) {
      if (known.fingerprints().isEmpty()) {
        throw e;
      }
    }
  }

  private void open(Keyring.Pin place, List<ManagedChannel> channels) {
    try {
      for (SocketAddress socket : Transport.resolve(Address.parse(place.address()))) {
        for (Tls tls : known.tlsFor(Set.of(place.fingerprint()))) {
          ManagedChannel channel = Transport.channel(socket, tls);
          dialled.put(channel, place);
          channels.add(channel);
        }
      }
    } catch (UnknownHostException e) {
      LOG.debug("cannot resolve {}", place.address());
    }
  }

  private List<Keyring.Pin> announced(Set<String> keys) {
    try {
      if (++rounds % ROUNDS_OF_A_BROWSE == 0) {
        stopBrowsing();
      }
      Discovery open = discovery == null ? new Discovery() : discovery;
      discovery = open;
      List<Discovery.Found> found =
          new ArrayList<>(
              open.listen(
                  LISTEN_MILLIS,
                  one -> keys.contains(one.fingerprint()) && !one.address().isLinkLocal()));
      Collections.shuffle(found);
      return found.stream()
          .filter(one -> keys.contains(one.fingerprint()))
          .map(one -> new Keyring.Pin(one.address().toString(), one.fingerprint()))
          .distinct()
          .limit(MAX_ANNOUNCED)
          .toList();
    } catch (IOException noAvahi) {
      stopBrowsing();
      return List.of();
    }
  }

  private void stopBrowsing() {
    if (discovery != null) {
      discovery.close();
    }
    discovery = null;
  }
}
