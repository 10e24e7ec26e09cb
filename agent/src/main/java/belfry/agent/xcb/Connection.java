package belfry.agent.xcb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.Failure;
import belfry.common.posix.Poller;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One connection to an X server.
 *
 * <p>We use libxcb alone and lay out the requests in Java, so no extension library is needed. It
 * also makes a lost display an error that we can handle, where libX11 would exit. An X error, or
 * the loss of the server, shows only as a missing reply.
 */
public final class Connection implements AutoCloseable {
  private static final int RAW = 2;
  private static final int EVENT_BYTES = 32;
  private static final int QUERY_EXTENSION = 98;
  private static final int FIXES_QUERY_VERSION = 0;
  private static final int FIXES_SET_DISCONNECT_MODE = 33;
  private static final int BAD_NAME = 5;
  private static final int BAD_SCREEN = 6;

  /**
   * libxcb writes into the two iovecs before the one that it is given, so we leave room for them.
   */
  private static final int VECTOR_OFFSET = 32;

  private static final int REQUEST_OFFSET = 48;
  private static final int MAX_REQUEST_BYTES = 8192;

  /** The numbers that the server has given to an extension's requests and events. */
  public record Extension(int opcode, int firstEvent) {}

  private final String display;
  private final long connection;
  private final int descriptor;
  private final Memory outgoing = new Memory(REQUEST_OFFSET + MAX_REQUEST_BYTES);
  private final ByteBuffer staging = outgoing.getByteBuffer(0, outgoing.size());
  private final long[] incoming = new long[1];
  private final List<Integer> roots = new ArrayList<>();
  private final int screen;
  private final int idMask;
  private long deadline;
  private boolean unflushed;
  private final List<Connection> others = new ArrayList<>();
  private boolean lost;
  private boolean closed;

  public Connection(String display) {
    this.display = display;
    if (display.isEmpty()) {
      throw new Failure("cannot open a display: none is named; set DISPLAY or -display");
    }
    int[] preferredScreen = new int[1];
    try {
      connection = LibXcb.xcb_connect(display, preferredScreen);
    } catch (UnsatisfiedLinkError e) {
      throw new Failure("cannot load libxcb.so.1; install libxcb1");
    }
    int error = LibXcb.xcb_connection_has_error(connection);
    if (error != 0) {
      String reason =
          switch (error) {
            case BAD_NAME -> "not a display name";
            case BAD_SCREEN -> "no such screen";
            default -> "no server there, or it refused us";
          };
      throw new Failure(
          "cannot open display \"" + display + "\": " + reason + "; set DISPLAY or -display");
    }
    screen = preferredScreen[0];
    descriptor = LibXcb.xcb_get_file_descriptor(connection);
    Pointer setup = LibXcb.xcb_get_setup(connection);
    Packet described =
        new Packet(setup.getByteArray(0, 8 + 4 * Short.toUnsignedInt(setup.getShort(6))));
    idMask = described.card32(16);
    readRoots(described);
    setLongTimeout();
    allowServerToEnd();
  }

  /** Opens a second connection to the same server, which closes when this one does. */
  public Connection another() {
    Connection other = new Connection(display);
    others.add(other);
    return other;
  }

  /** Whether a read has shown that the server closed this connection, or {@link #another}. */
  public boolean isLost() {
    for (Connection other : others) {
      lost |= other.lost;
    }
    return lost;
  }

  public String display() {
    return display;
  }

  /** Whether the server's process ids mean anything on this machine. */
  public boolean isLocal() {
    return display.startsWith(":") || display.startsWith("unix");
  }

  public int descriptor() {
    return descriptor;
  }

  public List<Integer> roots() {
    return roots;
  }

  public int root() {
    return roots.get(screen);
  }

  /** Returns the id base of the client that made a resource. */
  public int ownerOf(int resource) {
    return resource & ~idMask;
  }

  /** Returns the id base of the client in one of the server's slots. */
  int baseOf(int clientIndex) {
    return clientIndex * (idMask + 1);
  }

  int newId() {
    return LibXcb.xcb_generate_id(connection);
  }

  /** Sets a deadline this far from now. Any reply that has not come by then counts as missing. */
  public void setTimeout(int millis) {
    deadline = System.nanoTime() + MILLISECONDS.toNanos(millis);
  }

  boolean hasTimeLeft() {
    return NANOSECONDS.toMillis(deadline - System.nanoTime()) > 0;
  }

  /** Sets a deadline that is long enough to outlast another client's grab of the server. */
  public void setLongTimeout() {
    setTimeout(60_000);
  }

  public @Nullable Extension extension(String name) {
    byte[] text = name.getBytes(ISO_8859_1);
    Packet reply =
        call(
            new Request(QUERY_EXTENSION, 0, 2 + Request.words(text.length))
                .card16(text.length)
                .at(8)
                .bytes(text));
    return reply == null || reply.card8(8) == 0
        ? null
        : new Extension(reply.card8(9), reply.card8(10));
  }

  /** Queues a request that has no reply. */
  void tell(Request request) {
    send(request, true);
  }

  /** Queues a request; its reply must be taken with {@link #reply} or {@link #pollReply}. */
  long ask(Request request) {
    return send(request, false);
  }

  @Nullable Packet call(Request request) {
    return reply(ask(request));
  }

  /** Waits for a reply. Returns null for an X error, or when the deadline has passed. */
  @Nullable Packet reply(long request) {
    flush();
    while (LibXcb.xcb_poll_for_reply64(connection, request, incoming, 0) == 0) {
      long left = NANOSECONDS.toMillis(deadline - System.nanoTime());
      if (left <= 0) {
        LibXcb.xcb_discard_reply64(connection, request);
        return null;
      }
      Poller.awaitReadable(descriptor, (int) left);
    }
    return take(incoming[0], true);
  }

  /** Returns the next of a request's many replies, or null if none has come. */
  @Nullable Packet pollReply(long request) {
    return take(
        LibXcb.xcb_poll_for_reply64(connection, request, incoming, 0) == 0 ? 0 : incoming[0], true);
  }

  /** Returns the next event or error, or null if none has come. */
  public @Nullable Packet pollEvent() {
    return take(LibXcb.xcb_poll_for_event(connection), false);
  }

  /** Sends what is queued; returns whether there was anything. */
  public boolean flush() {
    boolean had = unflushed;
    unflushed = false;
    if (had) {
      LibXcb.xcb_flush(connection);
    }
    return had;
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      others.forEach(Connection::close);
      LibXcb.xcb_disconnect(connection);
      outgoing.close();
    }
  }

  /**
   * Tells the server not to count us as a client. One that ends with its last client, as an
   * on-demand Xwayland does, can then end while we are connected.
   */
  private void allowServerToEnd() {
    Extension fixes = extension("XFIXES");
    Packet version =
        fixes == null ? null : call(new Request(fixes.opcode(), FIXES_QUERY_VERSION, 3).card32(6));
    if (fixes != null && version != null && version.card32(8) >= 6) {
      tell(new Request(fixes.opcode(), FIXES_SET_DISCONNECT_MODE, 2).card32(1));
      flush();
    }
  }

  private long send(Request request, boolean withoutReply) {
    byte[] bytes = request.array();
    long address = Pointer.nativeValue(outgoing);
    staging
        .putLong(VECTOR_OFFSET, address + REQUEST_OFFSET)
        .putLong(VECTOR_OFFSET + 8, bytes.length)
        .put(REQUEST_OFFSET, bytes);
    unflushed = true;
    // The array is an xcb_protocol_request_t: one part, no extension, and whether the request has
    // no reply.
    return LibXcb.xcb_send_request64(
        connection, RAW, address + VECTOR_OFFSET, new long[] {1, 0, withoutReply ? 0x100 : 0});
  }

  private @Nullable Packet take(long address, boolean isReply) {
    if (address == 0) {
      lost = LibXcb.xcb_connection_has_error(connection) != 0;
      return null;
    }
    Pointer packet = new Pointer(address);
    byte[] bytes = packet.getByteArray(0, EVENT_BYTES + (isReply ? 4 * packet.getInt(4) : 0));
    Native.free(address);
    return new Packet(bytes);
  }

  private void readRoots(Packet setup) {
    int offset = 40 + 4 * Request.words(setup.card16(24)) + 8 * setup.card8(29);
    for (int i = 0; i < setup.card8(28); i++) {
      roots.add(setup.card32(offset));
      int depths = setup.card8(offset + 39);
      offset += 40;
      for (int depth = 0; depth < depths; depth++) {
        offset += 8 + 24 * setup.card16(offset + 2);
      }
    }
  }
}
