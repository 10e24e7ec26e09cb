package belfry.common.dbus;

import belfry.common.paths.UserPaths;
import com.sun.jna.Memory;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A connection to a message bus. Its calls block, and one thread at a time may use it. */
public final class Bus implements Mailbox {
  private static final int TIMEOUT_MILLIS = 3000;
  private static final int ERROR_BYTES = 64;
  private static final int METHOD_CALL = 1;

  public static final Service ITSELF =
      new Service("org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus");

  /** An object on the bus, and the interface to call. */
  public record Service(String name, String path, String type) {}

  /** A signal's interface, name and arguments. */
  public record Signal(String type, String name, List<Object> values) {}

  /** {@link Bus#call} as a function, so that code which only makes calls can be given a fake. */
  public interface Calls {
    List<Object> call(Service service, String method, String types, Object... values)
        throws IOException;
  }

  /** The error that a call got as its answer. */
  public static final class Refusal extends IOException {
    private static final long serialVersionUID = 1;

    private final String name;

    public Refusal(String name, String message) {
      super(message);
      this.name = name;
    }

    /** Such as {@code org.freedesktop.DBus.Error.ServiceUnknown}. */
    public String name() {
      return name;
    }
  }

  private final long connection;
  private final String name;
  private final boolean startsServices;

  private final int timeoutMillis;

  private Bus(String address, boolean startsServices, int timeoutMillis) throws IOException {
    this.timeoutMillis = timeoutMillis;
    this.startsServices = startsServices;
    try {
      connection = LibDbus.dbus_connection_open_private(address, 0);
    } catch (UnsatisfiedLinkError | NoClassDefFoundError e) {
      throw new IOException("the package libdbus-1-3 is not installed");
    }
    if (connection == 0) {
      throw new IOException("no D-Bus answers at " + address);
    }
    try {
      name = call(ITSELF, "Hello", "").get(0).toString();
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  public static Bus session() throws IOException {
    return session(TIMEOUT_MILLIS);
  }

  /** Connects to the session's bus. Each call then waits that long at most. */
  public static Bus session(int timeoutMillis) throws IOException {
    return new Bus(
        UserPaths.environment(
            "DBUS_SESSION_BUS_ADDRESS",
            "unix:path=" + UserPaths.environment("XDG_RUNTIME_DIR", "") + "/bus"),
        true,
        timeoutMillis);
  }

  /**
   * Connects to the system's bus. Its calls never start a service, since the machine's owner may
   * have stopped it on purpose.
   */
  public static Bus system() throws IOException {
    return new Bus(
        UserPaths.environment("DBUS_SYSTEM_BUS_ADDRESS", "unix:path=/run/dbus/system_bus_socket"),
        false,
        TIMEOUT_MILLIS);
  }

  /**
   * Calls a method and waits for its answer. {@code types} has one D-Bus type for each value,
   * separated by spaces.
   */
  public List<Object> call(Service service, String method, String types, Object... values)
      throws IOException {
    long message =
        LibDbus.dbus_message_new_method_call(
            service.name(), service.path(), service.type(), method);
    try (Memory error = new Memory(ERROR_BYTES)) {
      LibDbus.dbus_message_set_auto_start(message, startsServices ? 1 : 0);
      Values.write(message, types, values);
      LibDbus.dbus_error_init(error);
      long reply =
          LibDbus.dbus_connection_send_with_reply_and_block(
              connection, message, timeoutMillis, error);
      if (reply == 0) {
        Refusal refusal =
            new Refusal(error.getPointer(0).getString(0), error.getPointer(8).getString(0).strip());
        LibDbus.dbus_error_free(error);
        throw refusal;
      }
      return take(reply);
    } finally {
      LibDbus.dbus_message_unref(message);
    }
  }

  /** Asks for the signals that match a rule. */
  public void subscribe(String rule) throws IOException {
    call(ITSELF, "AddMatch", "s", "type='signal'," + rule);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void send(Service service, String method, String... values) {
    long message =
        LibDbus.dbus_message_new_method_call(
            service.name(), service.path(), service.type(), method);
    LibDbus.dbus_message_set_auto_start(message, 0);
    LibDbus.dbus_message_set_no_reply(message, 1);
    Values.write(message, "s ".repeat(values.length), values);
    post(message);
  }

  @Override
  public @Nullable Signal poll() throws IOException {
    boolean open = LibDbus.dbus_connection_read_write(connection, 0) != 0;
    long message = LibDbus.dbus_connection_pop_message(connection);
    if (message == 0 && !open) {
      throw new IOException("the D-Bus has gone");
    }
    if (message != 0 && LibDbus.dbus_message_get_type(message) == METHOD_CALL) {
      post(LibDbus.dbus_message_new_method_return(message));
    }
    return message == 0
        ? null
        : new Signal(
            Objects.requireNonNullElse(LibDbus.dbus_message_get_interface(message), ""),
            Objects.requireNonNullElse(LibDbus.dbus_message_get_member(message), ""),
            take(message));
  }

  @Override
  public int descriptor() {
    int[] descriptor = {-1};
    LibDbus.dbus_connection_get_unix_fd(connection, descriptor);
    return descriptor[0];
  }

  @Override
  public void close() {
    LibDbus.dbus_connection_close(connection);
    LibDbus.dbus_connection_unref(connection);
  }

  /** libdbus writes at once what the socket takes, and the rest in a later poll. */
  private void post(long message) {
    LibDbus.dbus_connection_send(connection, message, 0);
    LibDbus.dbus_message_unref(message);
  }

  private static List<Object> take(long message) {
    try {
      return Values.read(message);
    } finally {
      LibDbus.dbus_message_unref(message);
    }
  }
}
