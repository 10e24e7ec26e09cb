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
 */
public final class Announcement {
  private static final Logger LOG = LoggerFactory.getLogger(Announcement.class);

  /** For the D-Bus itself. Avahi's coming is announced on that. */
  private static final int RETRY_MILLIS = 20_000;

  private static final int MAX_NAMES = 20;

  /** Of an entry group: its name is taken, or it has failed. */
  private static final Set<Object> LOST = Set.of(3, 4);

  private final int port;
  private final String fingerprint;
  private String name =
      "Belfry on " + Posix.hostName().substring(0, Math.min(40, Posix.hostName().length()));
  private volatile String problem = "";

  /** It lasts as long as the process, whose end withdraws it. */
  public Announcement(int port, String fingerprint) {
    this.port = port;
    this.fingerprint = fingerprint;
    Threads.start("announce", this::run);
  }

  /** Why it is not announced, or empty. */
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
        // A collision here is with another daemon of this machine.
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
