package belfry.agent.xcb;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A reply, an event or a recorded request, read by offset. */
public final class Packet {
  private final ByteBuffer bytes;

  public Packet(byte[] bytes) {
    this(ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()));
  }

  private Packet(ByteBuffer bytes) {
    this.bytes = bytes;
  }

  /**
   * Returns an event's type. An event that a client forged has the top bit set, and so matches no
   * type that we look for.
   */
  public int type() {
    return card8(0);
  }

  int size() {
    return bytes.limit();
  }

  int card8(int offset) {
    return Byte.toUnsignedInt(bytes.get(offset));
  }

  int int8(int offset) {
    return bytes.get(offset);
  }

  int card16(int offset) {
    return bytes.getChar(offset);
  }

  int int16(int offset) {
    return bytes.getShort(offset);
  }

  int card32(int offset) {
    return bytes.getInt(offset);
  }

  byte[] bytes(int offset, int length) {
    byte[] part = new byte[length];
    bytes.get(offset, part);
    return part;
  }

  int[] card32s(int offset, int count) {
    int[] values = new int[count];
    for (int i = 0; i < count; i++) {
      values[i] = card32(offset + 4 * i);
    }
    return values;
  }

  /**
   * Returns the bytes from an offset on. {@code swapped} says that a client with the other byte
   * order wrote them.
   */
  Packet from(int offset, boolean swapped) {
    boolean little = (bytes.order() == ByteOrder.LITTLE_ENDIAN) != swapped;
    return new Packet(
        bytes
            .slice(offset, size() - offset)
            .order(little ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN));
  }
}
