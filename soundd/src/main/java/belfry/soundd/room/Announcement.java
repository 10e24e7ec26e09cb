package belfry.soundd.room;

import belfry.common.Failure;
import belfry.common.Threads;
import belfry.common.dbus.Avahi;
import belfry.common.dbus.Bus;
import belfry.common.posix.Poller;
import belfry.common.posix.Posix;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Announces a TLS listener through Avahi, and again whenever Avahi comes back or the name is taken.
 *
 * <p>It has a thread of its own, which blocks in a native wait for signals from the D-Bus.
 */
public final class Announcement {
  private static final Logger LOG = LoggerFactory.getLogger(Announcement.class);

  /** How often to look for a missing D-Bus. Avahi needs no polling: the D-Bus signals its start. */
  private static final int RETRY_MILLIS = 20_000;

  private static final int MAX_NAMES = 20;

  /** The states of an Avahi entry group which say that its name is taken, or that it has failed. */
  private static final Set<Object> LOST = Set.of(3, 4);

  private final int port;
  private final String fingerprint;
  private String name =
      "Belfry on " + Posix.hostName().substring(0, Math.min(40, Posix.hostName().length()));

  /** Volatile because status requests read it from a pool. */
  private volatile String problem = "";

  /** The announcement lasts until the process ends, when Avahi withdraws it. */
  public Announcement(int port, String fingerprint) {
    this.port = port;
    this.fingerprint = fingerprint;
    Threads.start("announce", this::run);
  }

  /** Why the listener is not announced, or empty if it is. */
  public String problem() {
    return problem;
  }

  private void run() {
    while (true) {
      try (Bus bus = Bus.system()) {
        bus.subscribe("member='NameOwnerChanged',arg0='" + Avahi.NAME + "'");
        bus.subscribe("interface='" + Avahi.SERVER.type() + "',member='StateChanged'");
        tryToPublish(bus);
        awaitChange(bus);
        Threads.pause(100);
      } catch (IOException e) {
        note(e);
        Threads.pause(RETRY_MILLIS);
      }
    }
  }

  private void tryToPublish(Bus bus) {
    try {
      publish(bus);
      problem = "";
    } catch (IOException e) {
      note(e);
    }
  }

  private void note(IOException e) {
    boolean forbidden =
        e instanceof Bus.Refusal refusal && refusal.name().endsWith(".NotPermittedError");
    problem =
        forbidden
            ? "Avahi forbids publishing; see disable-publishing and disable-user-service-publishing in /etc/avahi/avahi-daemon.conf"
            : Avahi.MISSING;
    LOG.debug("cannot announce: {}", Failure.reason(e));
  }

  private void publish(Bus bus) throws IOException {
    Bus.Service group =
        new Bus.Service(
            Avahi.NAME,
            (String) bus.call(Avahi.SERVER, "EntryGroupNew", "").get(0),
            Avahi.NAME + ".EntryGroup");
    List<Integer> record = (Avahi.FINGERPRINT + fingerprint).chars().boxed().toList();
    for (int tried = 1; ; tried++) {
      try {
        bus.call(
            group,
            "AddService",
            "i i u s s s s q aay",
            Avahi.ANY,
            Avahi.ANY,
            0,
            name,
            Avahi.SERVICE_TYPE,
            "",
            "",
            port,
            List.of(record));
        bus.call(group, "Commit", "");
        return;
      } catch (Bus.Refusal refusal) {
        // A collision at this point means that another daemon on this machine has the name.
        if (tried == MAX_NAMES || !refusal.name().endsWith(".CollisionError")) {
          throw refusal;
        }
        takeAnotherName(bus);
      }
    }
  }

  private void awaitChange(Bus bus) throws IOException {
    while (true) {
      Bus.Signal signal = bus.poll();
      if (signal == null) {
        Poller.awaitReadable(bus.descriptor(), -1);
      } else if (signal.name().equals("NameOwnerChanged")
          || signal.type().equals(Avahi.SERVER.type())) {
        return;
      } else if (signal.name().equals("StateChanged") && LOST.contains(signal.values().get(0))) {
        takeAnotherName(bus);
        return;
      }
    }
  }

  private void takeAnotherName(Bus bus) throws IOException {
    name = (String) bus.call(Avahi.SERVER, "GetAlternativeServiceName", "s", name).get(0);
  }
}
