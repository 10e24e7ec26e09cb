package belfry.agent.desktop.sway;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.common.posix.UnixConnection;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** A connection to sway's socket, as sway-ipc(7) describes it. */
final class SwayIpc implements AutoCloseable {
  static final int COMMAND = 0;
  static final int SUBSCRIBE = 2;
  static final int GET_TREE = 4;

  private static final byte[] MAGIC = "i3-ipc".getBytes(UTF_8);
  private static final int HEADER_BYTES = MAGIC.length + 8;

  /** A window takes about 1 KB of the tree. */
  private static final int MAX_BYTES = 2 << 20;

  private static final int TIMEOUT_MILLIS = 200;

  private final UnixConnection socket;

  SwayIpc(Path path) throws IOException {
    socket = new UnixConnection(path);
  }

  /** Sends a request and returns sway's answer, which is JSON. */
  String ask(int type, String payload) throws IOException {
    byte[] bytes = payload.getBytes(UTF_8);
    socket.write(
        ByteBuffer.allocate(HEADER_BYTES + bytes.length)
            .order(ByteOrder.nativeOrder())
            .put(MAGIC)
            .putInt(bytes.length)
            .putInt(type)
            .put(bytes)
            .array());
    return next();
  }

  /** Waits briefly for the next answer or event. */
  String next() throws IOException {
    int length = socket.read(HEADER_BYTES, TIMEOUT_MILLIS).getInt(MAGIC.length);
    if (length < 0 || length > MAX_BYTES) {
      throw new IOException("sway's answer is too long");
    }
    return UTF_8.decode(socket.read(length, TIMEOUT_MILLIS)).toString();
  }

  int descriptor() {
    return socket.descriptor();
  }

  @Override
  public void close() {
    socket.close();
  }
}
