package belfry.agent.speaker.link;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.dbus.Avahi;
import belfry.common.dbus.Bus;
import belfry.common.paths.Address;
import belfry.common.posix.Poller;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Browses for daemons through Avahi, for as long as it is open. What it finds is only a hint:
 * anyone can announce any name and fingerprint.
 */
public final class Discovery implements AutoCloseable {
  /**
   * How long a daemon's ordinary addresses have to connect before we settle for a link-local one.
   */
  static final int PLAIN_HEAD_START_MILLIS = 2000;

  /** Avahi allows a client 1,024 objects. */
  private static final int MAX_SERVICES = 900;

  /** One announcement of a daemon. */
  public record Found(String name, String host, Address.Tcp address, String fingerprint) {}

  private final Bus bus;
  private final Set<Found> found = new LinkedHashSet<>();
  private int resolvers;

  /** Fails if there is no Avahi. */
  public Discovery() throws IOException {
    try {
      bus = Bus.system();
    } catch (IOException e) {
      throw new IOException(Avahi.MISSING);
    }
    try {
      bus.call(
          Avahi.SERVER,
          "ServiceBrowserNew",
          "i i s s u",
          Avahi.ANY,
          Avahi.ANY,
          Avahi.SERVICE_TYPE,
          "",
          0);
    } catch (IOException e) {
      bus.close();
      throw new IOException(Avahi.MISSING);
    }
  }

  /**
   * Listens for that long, or until a new announcement passes {@code enough}. Returns all that has
   * been announced so far.
   */
  public List<Found> listen(int millis, Predicate<Found> enough) throws IOException {
    long deadline = System.nanoTime() + MILLISECONDS.toNanos(millis);
    for (boolean done = false; System.nanoTime() < deadline; ) {
      Bus.Signal signal = bus.poll();
      if (signal != null) {
        done |= take(signal).filter(enough).isPresent();
      } else if (done) {
        break;
      } else {
        Poller.awaitReadable(
            bus.descriptor(),
            (int) Math.max(1, NANOSECONDS.toMillis(deadline - System.nanoTime())));
      }
    }
    return List.copyOf(found);
  }

  /** Leaves out the link-local addresses of each daemon that also has an ordinary one. */
  public static List<Found> worthShowing(List<Found> all) {
    Set<List<String>> withPlain =
        all.stream()
            .filter(one -> !one.address().isLinkLocal())
            .map(one -> List.of(one.name(), one.fingerprint()))
            .collect(Collectors.toSet());
    return all.stream()
        .filter(
            one ->
                !one.address().isLinkLocal()
                    || !withPlain.contains(List.of(one.name(), one.fingerprint())))
        .toList();
  }

  @Override
  public void close() {
    bus.close();
  }

  /**
   * Asks Avahi to resolve a new service, or returns a newly resolved one. Both signals begin with
   * the interface, the protocol, the name, the type and the domain. Found goes on with the host, a
   * protocol, the address, the port and the TXT records.
   */
  private Optional<Found> take(Bus.Signal signal) throws IOException {
    List<Object> values = signal.values();
    if (signal.name().equals("ItemNew") && values.size() == 6 && resolvers++ < MAX_SERVICES) {
      bus.call(
          Avahi.SERVER,
          "ServiceResolverNew",
          "i i s s s i u",
          values.get(0),
          values.get(1),
          values.get(2),
          values.get(3),
          values.get(4),
          values.get(1),
          0);
    } else if (signal.name().equals("Found")
        && values.size() == 11
        && values.get(8) instanceof Integer port
        && port > 0
        && found.size() < 2 * MAX_SERVICES) {
      String address = values.get(7).toString();
      Found one =
          new Found(
              values.get(2).toString(),
              values.get(5).toString(),
              new Address.Tcp(
                  address.startsWith("fe80:") ? address + "%" + values.get(0) : address, port),
              fingerprintIn(values.get(9)));
      return Optional.of(one).filter(found::add);
    }
    return Optional.empty();
  }

  /** The fingerprint in a list of TXT records, or empty if there is none. */
  private static String fingerprintIn(Object records) {
    for (Object record : asList(records)) {
      String text = textOf(record);
      if (text.matches(Avahi.FINGERPRINT + "[0-9a-f]{64}")) {
        return text.substring(Avahi.FINGERPRINT.length());
      }
    }
    return "";
  }

  private static String textOf(Object bytes) {
    StringBuilder text = new StringBuilder();
    for (Object each : asList(bytes)) {
      text.append(each instanceof Integer code ? (char) code.intValue() : '?');
    }
    return text.toString();
  }

  private static List<?> asList(Object value) {
    return value instanceof List<?> list ? list : List.of();
  }
}
