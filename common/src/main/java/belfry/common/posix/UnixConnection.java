package belfry.common.posix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/**
 * A connection to a Unix socket. Unlike the JDK's, it has a descriptor to poll, names its peer's
 * process, and cannot hang on a server that is stopped.
 */
public final class UnixConnection implements AutoCloseable {

  private static final int STREAM = 1;
  private static final int SOCKET_LEVEL = 1;
  private static final int PEER_CREDENTIALS = 17;
  private static final int NO_SIGNAL = 0x4000;

  private final int descriptor;

  public UnixConnection(Path path) throws IOException {
    this(path.toString());
  }

  /** A path that begins with @ names an abstract socket. */
  public UnixConnection(String path) throws IOException {
    descriptor =
        Libc.socket(Posix.UNIX_FAMILY, STREAM | Posix.NON_BLOCKING | Posix.CLOSE_ON_EXEC, 0);
    byte[] address = Posix.unixAddress(path);
    if (Libc.connect(descriptor, address, address.length) != 0) {
      close();
      throw new IOException("nothing answers at " + path);
    }
  }

  /** It is readable when there is more to {@link #read}. */
  public int descriptor() {
    return descriptor;
  }

  /** Returns the pid of the process that listens, or 0 if that is outside our pid namespace. */
  public int peer() {
    int[] pidUserGroup = new int[3];
    Libc.getsockopt(descriptor, SOCKET_LEVEL, PEER_CREDENTIALS, pidUserGroup, new int[] {12});
    return pidUserGroup[0];
  }

  /** Writes without waiting, so the message must be short enough for the socket's buffer. */
  public void write(byte[] bytes) throws IOException {
    if (Libc.send(descriptor, bytes, bytes.length, NO_SIGNAL) != bytes.length) {
      throw new IOException("the peer takes nothing");
    }
  }

  /** Reads exactly that many bytes, or throws. The buffer has the machine's own byte order. */
  public ByteBuffer read(int count, int timeoutMillis) throws IOException {
    ByteBuffer whole = ByteBuffer.allocate(count).order(ByteOrder.nativeOrder());
    if (!fill(whole, timeoutMillis)) {
      throw new IOException("no answer in time");
    }
    return whole.flip();
  }

  /** Reads text up to and including {@code end}, which must be the last that the peer sends. */
  public String readUntil(String end, int maxBytes, int timeoutMillis) throws IOException {
    long deadline = System.nanoTime() + MILLISECONDS.toNanos(timeoutMillis);
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    byte[] piece = new byte[1 << 16];
    while (!all.toString(UTF_8).endsWith(end)) {
      int left = (int) Math.max(0, NANOSECONDS.toMillis(deadline - System.nanoTime()));
      if (all.size() > maxBytes || !Poller.awaitReadable(descriptor, left)) {
        throw new IOException("the answer is too long or too slow");
      }
      all.write(piece, 0, readSome(piece));
    }
    return all.toString(UTF_8);
  }

  /**
   * Reads until the buffer is full or the time is up, and returns whether it is full. With a
   * timeout of 0 it takes only what has arrived already.
   */
  public boolean fill(ByteBuffer buffer, int timeoutMillis) throws IOException {
    long deadline = System.nanoTime() + MILLISECONDS.toNanos(timeoutMillis);
    while (buffer.hasRemaining()) {
      int left = (int) Math.max(0, NANOSECONDS.toMillis(deadline - System.nanoTime()));
      if (Poller.awaitReadable(descriptor, left)) {
        byte[] piece = new byte[buffer.remaining()];
        buffer.put(piece, 0, readSome(piece));
      } else if (left == 0) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void close() {
    Libc.close(descriptor);
  }

  private int readSome(byte[] piece) throws EOFException {
    long length = Libc.read(descriptor, piece, piece.length);
    if (length <= 0) {
      throw new EOFException("the peer has hung up");
    }
    return (int) length;
  }
}
