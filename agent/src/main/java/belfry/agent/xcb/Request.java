package belfry.agent.xcb;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The bytes of one request, in this machine's byte order. */
final class Request {
  private final ByteBuffer bytes;

  /**
   * {@code words} is the whole length, in units of four bytes. Any byte that is not set stays zero.
   */
  Request(int major, int minor, int words) {
    bytes = ByteBuffer.allocate(4 * words).order(ByteOrder.nativeOrder());
    card8(major).card8(minor).card16(words);
  }

  static int words(int byteCount) {
    return (byteCount + 3) / 4;
  }

  Request card8(int value) {
    bytes.put((byte) value);
    return this;
  }

  Request card16(int value) {
    bytes.putShort((short) value);
    return this;
  }

  Request card32(int value) {
    bytes.putInt(value);
    return this;
  }

  Request bytes(byte[] value) {
    bytes.put(value);
    return this;
  }

  /** Moves on to an offset from the start of the request. */
  Request at(int offset) {
    bytes.position(offset);
    return this;
  }

  byte[] array() {
    return bytes.array();
  }
}
