package belfry.common.posix;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * Asks the kernel which Unix sockets are joined, which /proc does not say. The request and the
 * reply are those of sock_diag(7).
 */
public final class UnixSockets {
  private static final int NETLINK_FAMILY = 16;
  private static final int DATAGRAM = 2;
  private static final int NETLINK_SOCK_DIAG = 4;
  private static final short SOCK_DIAG_BY_FAMILY = 20;
  private static final short DUMP_REQUEST = 0x301;
  private static final int ALL_STATES = -1;
  private static final int SHOW_FILE_AND_PEER = 2 | 4;
  private static final short FILE_ATTRIBUTE = 1;
  private static final short PEER_ATTRIBUTE = 2;
  private static final int HEADER_BYTES = 16;
  private static final int REQUEST_BYTES = HEADER_BYTES + 24;
  private static final int FIRST_ATTRIBUTE = HEADER_BYTES + 16;
  private static final int BUFFER_BYTES = 1 << 15;

  /**
   * One socket, by inode numbers. A number is 0 where there is none.
   *
   * @param file the low 32 bits of the inode of the file that it, or its listener, is bound to
   */
  public record Entry(int inode, int peer, int file) {}

  private UnixSockets() {}

  /** Those of our network namespace. Empty if the kernel does not tell. */
  public static List<Entry> all() {
    List<Entry> found = new ArrayList<>();
    int socket = Libc.socket(NETLINK_FAMILY, DATAGRAM | Posix.CLOSE_ON_EXEC, NETLINK_SOCK_DIAG);
    if (socket < 0) {
      return found;
    }
    byte[] buffer = new byte[BUFFER_BYTES];
    boolean hasMore = Libc.write(socket, request(), REQUEST_BYTES) == REQUEST_BYTES;
    while (hasMore) {
      int length = (int) Libc.read(socket, buffer, buffer.length);
      hasMore = length > 0 && parse(ByteBuffer.wrap(buffer, 0, length), found);
    }
    Libc.close(socket);
    return found;
  }

  private static byte[] request() {
    return ByteBuffer.allocate(REQUEST_BYTES)
        .order(ByteOrder.nativeOrder())
        .putInt(0, REQUEST_BYTES)
        .putShort(4, SOCK_DIAG_BY_FAMILY)
        .putShort(6, DUMP_REQUEST)
        .put(HEADER_BYTES, (byte) Posix.UNIX_FAMILY)
        .putInt(HEADER_BYTES + 4, ALL_STATES)
        .putInt(HEADER_BYTES + 12, SHOW_FILE_AND_PEER)
        .array();
  }

  /** Returns false at a message of another type, which is the end of the list or an error. */
  private static boolean parse(ByteBuffer reply, List<Entry> found) {
    reply.order(ByteOrder.nativeOrder());
    for (int start = 0; start < reply.limit(); start += aligned(reply.getInt(start))) {
      if (reply.getShort(start + 4) != SOCK_DIAG_BY_FAMILY) {
        return false;
      }
      found.add(
          new Entry(
              reply.getInt(start + HEADER_BYTES + 4),
              attribute(reply, start, PEER_ATTRIBUTE),
              attribute(reply, start, FILE_ATTRIBUTE)));
    }
    return true;
  }

  /** The first 32 bits of an attribute of the message that begins at {@code start}, or 0. */
  private static int attribute(ByteBuffer reply, int start, short type) {
    int end = start + reply.getInt(start);
    for (int at = start + FIRST_ATTRIBUTE; at < end; at += aligned(reply.getShort(at))) {
      if (reply.getShort(at + 2) == type) {
        return reply.getInt(at + 4);
      }
    }
    return 0;
  }

  private static int aligned(int length) {
    return (length + 3) & ~3;
  }
}
