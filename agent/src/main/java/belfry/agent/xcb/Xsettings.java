package belfry.agent.xcb;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The settings that a desktop's XSETTINGS manager publishes. */
public final class Xsettings {
  private static final int MAX_BYTES = 1 << 16;
  private static final int NUMBER = 0;
  private static final int TEXT = 1;
  private static final int COLOUR_BYTES = 8;

  private Xsettings() {}

  /** Returns a text setting, or an empty string if there is no manager or no such setting. */
  public static String text(Core core, String wanted) {
    int manager = core.selectionOwner(core.atom("_XSETTINGS_S0"));
    if (manager == Core.NONE) {
      return "";
    }
    ByteBuffer all =
        ByteBuffer.wrap(
            core.propertyBytes(
                core.askProperty(manager, core.atom("_XSETTINGS_SETTINGS"), MAX_BYTES)));
    try {
      all.order(all.get() == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN).position(12);
      while (all.hasRemaining()) {
        int type = all.get();
        all.get();
        String name = padded(all, all.getChar());
        // This skips the serial number of the setting's last change.
        all.getInt();
        int length =
            switch (type) {
              case TEXT -> all.getInt();
              case NUMBER -> 4;
              default -> COLOUR_BYTES;
            };
        String value = padded(all, length);
        if (type == TEXT && name.equals(wanted)) {
          return value;
        }
      }
      return "";
    } catch (BufferUnderflowException
        | IllegalArgumentException
        | IndexOutOfBoundsException malformed) {
      return "";
    }
  }

  private static String padded(ByteBuffer all, int length) {
    String text = UTF_8.decode(all.slice(all.position(), length)).toString();
    all.position(all.position() + 4 * Request.words(length));
    return text;
  }
}
