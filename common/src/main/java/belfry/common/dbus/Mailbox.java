package belfry.common.dbus;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The uses of a {@link Bus} that never wait, and so suit an event loop. A test can fake them. */
public interface Mailbox extends AutoCloseable {
  /** Connects, and asks for the signals that match those rules. Only this blocks. */
  static Mailbox onSessionBus(List<String> rules) throws IOException {
    Bus bus = Bus.session();
    try {
      for (String rule : rules) {
        bus.subscribe(rule);
      }
      return bus;
    } catch (IOException e) {
      bus.close();
      throw e;
    }
  }

  /** The unique name by which others can call this connection. */
  String name();

  /**
   * Calls a method whose arguments are all strings. It starts no service, and asks for no answer.
   */
  void send(Bus.Service service, String method, String... values);

  /**
   * Returns the next signal, or null if none has come. A call to us is returned in the same way,
   * and gets an empty answer. Throws if the bus has gone.
   */
  Bus.@Nullable Signal poll() throws IOException;

  /** It is readable when {@link #poll} may have more. */
  int descriptor();

  @Override
  void close();
}
