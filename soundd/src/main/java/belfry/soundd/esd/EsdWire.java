package belfry.soundd.esd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import belfry.common.esound.Esound;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.Arrays;

/** EsounD's integers and names, in the client's byte order. Nothing on the wire has a length. */
final class EsdWire {
  private static final int NAME_BYTES = 128;

  final InputStream in;
  private final OutputStream out;
  private ByteOrder order = ByteOrder.BIG_ENDIAN;

  EsdWire(InputStream in, OutputStream out) {
    this.in = in;
    this.out = new BufferedOutputStream(out);
  }

  /** Reads a cookie and a byte-order mark; returns whether the cookie is the expected one. */
  boolean readCredentials(byte[] cookie) throws IOException {
    boolean right = MessageDigest.isEqual(cookie, read(Esound.COOKIE_BYTES));
    int mark = ByteBuffer.wrap(read(4)).getInt();
    if (mark != Esound.BYTE_ORDER_MARK && Integer.reverseBytes(mark) != Esound.BYTE_ORDER_MARK) {
      throw new ProtocolException("it does not speak EsounD");
    }
    order = mark == Esound.BYTE_ORDER_MARK ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    return right;
  }

  int readInt() throws IOException {
    return ByteBuffer.wrap(read(4)).order(order).getInt();
  }

  PcmFormat readFormat() throws IOException {
    return PcmFormat.checked(readInt(), readInt(), order);
  }

  /** A name may lack its NUL, or have rubbish after it. */
  String readName() throws IOException {
    byte[] field = read(NAME_BYTES);
    int length = 0;
    while (length < NAME_BYTES - 1 && field[length] != 0) {
      length++;
    }
    return new String(field, 0, length, ISO_8859_1);
  }

  void write(int... values) throws IOException {
    for (int value : values) {
      out.write(ByteBuffer.allocate(4).order(order).putInt(value).array());
    }
  }

  void writeName(String name) throws IOException {
    out.write(Arrays.copyOf(name.getBytes(ISO_8859_1), NAME_BYTES));
  }

  void flush() throws IOException {
    out.flush();
  }

  private byte[] read(int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return bytes;
  }
}
