package belfry.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.posix.Poller;
import com.sun.jna.Library;
import com.sun.jna.Native;
import java.nio.file.Path;

/** A datagram socket such as systemd gives a service in NOTIFY_SOCKET. */
public final class Notifications implements AutoCloseable {
  interface Libc extends Library {
    int socket(int domain, int type, int protocol);

    int bind(int socket, byte[] address, int length);

    long recv(int socket, byte[] buffer, long length, int flags);

    int close(int socket);
  }

  private static final Libc C = Native.load("libc.so.6", Libc.class);
  private static final int DONT_WAIT = 0x40;

  private final Path path;
  private final int socket = C.socket(1, 2, 0);

  public Notifications(Path path) {
    this.path = path;
    byte[] address = ("\1\0" + path + "\0").getBytes(UTF_8);
    assertThat(C.bind(socket, address, address.length)).isZero();
  }

  public Path path() {
    return path;
  }

  /** Empty if none comes. */
  public String next() {
    byte[] buffer = new byte[256];
    Poller.awaitReadable(socket, 30_000);
    return new String(
        buffer, 0, (int) Math.max(0, C.recv(socket, buffer, buffer.length, DONT_WAIT)), UTF_8);
  }

  @Override
  public void close() {
    C.close(socket);
  }
}
