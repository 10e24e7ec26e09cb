package belfry.agent.bell;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import belfry.v1.Origin;
import com.google.protobuf.ByteString;

/** The press or release of a key that XKB's keymap binds to a message of six bytes. */
public record KeyMessage(
    Stamp stamp, int keycode, boolean press, boolean keyEventFollows, ByteString bytes)
    implements Event {
  @Override
  public Origin origin() {
    return Origin.ORIGIN_XKB;
  }

  /** The message up to its first NUL. */
  public byte[] text() {
    return bytes.toString(ISO_8859_1).split("\0", -1)[0].getBytes(ISO_8859_1);
  }
}
