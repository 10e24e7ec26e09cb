package belfry.agent.desktop.wayland;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.common.posix.UnixConnection;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Wayland's wire format. A message is a series of 32-bit words: the id of an object, then the
 * message's size and opcode in one word, then the arguments.
 */
final class WaylandConnection implements AutoCloseable {
  private static final int HEADER_BYTES = 8;

  /** A message from the compositor. */
  record Event(int object, int opcode, ByteBuffer arguments) {}

  private final UnixConnection socket;

  // These hold what has arrived of the next event.
  private final ByteBuffer header = buffer(HEADER_BYTES);
  private @Nullable ByteBuffer arguments;

  WaylandConnection(Path path) throws IOException {
    socket = new UnixConnection(path);
  }

  int descriptor() {
    return socket.descriptor();
  }

  int peer() {
    return socket.peer();
  }

  void send(int object, int opcode, int... words) throws IOException {
    int size = HEADER_BYTES + 4 * words.length;
    ByteBuffer request = ByteBuffer.allocate(size).order(ByteOrder.nativeOrder());
    request.asIntBuffer().put(object).put(size << 16 | opcode).put(words);
    socket.write(request.array());
  }

  /**
   * Returns the next event, or null if it has not all arrived in time. The part that has arrived is
   * kept for the next call. Throws if the compositor has hung up.
   */
  @Nullable Event next(int timeoutMillis) throws IOException {
    if (!socket.fill(header, timeoutMillis)) {
      return null;
    }
    int sizeAndOpcode = header.getInt(4);
    if (arguments == null) {
      arguments = buffer(Math.max(0, (sizeAndOpcode >>> 16) - HEADER_BYTES));
    }
    if (!socket.fill(arguments, timeoutMillis)) {
      return null;
    }
    Event event = new Event(header.getInt(0), sizeAndOpcode & 0xffff, arguments.flip());
    header.clear();
    arguments = null;
    return event;
  }

  /** A string is sent as its length and then its bytes, with a NUL, padded to whole words. */
  static int[] wordsOf(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    int[] words = new int[2 + bytes.length / 4];
    ByteBuffer padded = buffer(4 * words.length).putInt(bytes.length + 1).put(bytes);
    padded.rewind().asIntBuffer().get(words);
    return words;
  }

  /** Reads the string at an offset in an event's arguments. */
  static String stringAt(ByteBuffer arguments, int offset) {
    return UTF_8.decode(arguments.slice(offset + 4, arguments.getInt(offset) - 1)).toString();
  }

  @Override
  public void close() {
    socket.close();
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
  }
}
