package belfry.common.posix;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/** Facts about this process, and the few system calls that change it. */
public final class Posix {
  static final int CLOSE_ON_EXEC = 0x80000;
  static final int READ_WRITE = 2;
  static final int NON_BLOCKING = 0x800;
  static final short UNIX_FAMILY = 1;
  private static final int DATAGRAM = 2;
  private static final int SET_CHILD_SUBREAPER = 36;

  private static final String HOST_NAME = procFile("sys/kernel/hostname").strip();

  private Posix() {}

  private static String procFile(String name) {
    try (InputStream in = new FileInputStream("/proc/" + name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads the id from /proc, so that bellctl need not load JNA. */
  public static int userId() {
    String status = procFile("self/status");
    int start = status.indexOf("\nUid:\t") + "\nUid:\t".length();
    return Integer.parseUnsignedInt(status.substring(start, status.indexOf('\t', start)));
  }

  public static int processId() {
    return (int) ProcessHandle.current().pid();
  }

  public static String hostName() {
    return HOST_NAME;
  }

  /**
   * Lowers the priority of the calling thread alone, since on Linux each thread has its own
   * niceness.
   */
  public static void lowerThreadPriority() {
    Libc.nice(5);
  }

  /** While this is on, a descendant that loses its parent becomes our child, and not init's. */
  public static void adoptOrphans(boolean on) {
    Libc.prctl(SET_CHILD_SUBREAPER, on ? 1 : 0, 0, 0, 0);
  }

  /** Gives the system back the memory that malloc holds unused. */
  public static void releaseFreedMemory() {
    Libc.malloc_trim(0);
  }

  /** Writes to an inherited descriptor, then closes it. */
  public static void writeAndClose(int descriptor, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    Libc.write(descriptor, bytes, bytes.length);
    Libc.close(descriptor);
  }

  /**
   * Points a descriptor at /dev/null if it is a pipe, since the pipe's reader would otherwise wait
   * for this process to end.
   */
  public static void releaseIfPipe(int descriptor) throws IOException {
    if (Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
        .toString()
        .startsWith("pipe:")) {
      int nothing = Libc.open("/dev/null", READ_WRITE);
      Libc.dup2(nothing, descriptor);
      Libc.close(nothing);
    }
  }

  /** Sends one datagram to a Unix socket; a leading {@code @} means the abstract namespace. */
  public static boolean sendDatagram(String socketName, String text) {
    byte[] address = unixAddress(socketName);
    byte[] data = text.getBytes(UTF_8);
    int socket = Libc.socket(UNIX_FAMILY, DATAGRAM | CLOSE_ON_EXEC, 0);
    long sent = Libc.sendto(socket, data, data.length, 0, address, address.length);
    Libc.close(socket);
    return sent == data.length;
  }

  /** A path that begins with @ names an abstract socket. */
  static byte[] unixAddress(String path) {
    byte[] name = path.replaceFirst("^@", "\0").getBytes(UTF_8);
    return ByteBuffer.allocate(2 + name.length)
        .order(ByteOrder.nativeOrder())
        .putShort(UNIX_FAMILY)
        .put(name)
        .array();
  }
}
