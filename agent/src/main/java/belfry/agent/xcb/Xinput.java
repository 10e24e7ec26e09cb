package belfry.agent.xcb;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The XInput extension: which devices there are, and their bells. */
public final class Xinput {
  static final int DEVICE_BELL = 32;
  private static final int LIST_DEVICES = 2;
  private static final int GET_FEEDBACK_CONTROL = 22;
  private static final int SELECT_EVENTS = 46;
  private static final int QUERY_VERSION = 47;
  private static final int HIERARCHY_CHANGED = 11;
  private static final int GENERIC_EVENT = 35;

  final int opcode;
  private final Connection x;

  private Xinput(Connection x, int opcode) {
    this.x = x;
    this.opcode = opcode;
  }

  /** Returns null if the server lacks the extension. */
  public static @Nullable Xinput open(Connection x) {
    Connection.Extension extension = x.extension("XInputExtension");
    return extension == null ? null : new Xinput(x, extension.opcode());
  }

  public List<Integer> devices() {
    Packet reply = x.call(new Request(opcode, LIST_DEVICES, 1));
    List<Integer> ids = new ArrayList<>();
    for (int i = 0; reply != null && i < reply.card8(8); i++) {
      ids.add(reply.card8(32 + 8 * i + 4));
    }
    return ids;
  }

  /**
   * Returns the settings of the bell that a request means, or null if its device has no such bell.
   */
  public @Nullable Feedback bellOf(BellRequest request) {
    Packet reply =
        request.device() > 0xff
            ? null
            : x.call(new Request(opcode, GET_FEEDBACK_CONTROL, 2).card8(request.device()));
    for (int i = 0, at = 32;
        reply != null && i < reply.card16(8);
        i++, at += reply.card16(at + 2)) {
      int feedbackClass = reply.card8(at);
      if (request.means(feedbackClass, reply.card8(at + 1))) {
        if (feedbackClass == Feedback.KEYBOARD_CLASS) {
          return new Feedback(reply.card8(at + 18), reply.card16(at + 4), reply.card16(at + 6));
        }
        if (feedbackClass == Feedback.BELL_CLASS) {
          return new Feedback(reply.card8(at + 4), reply.card16(at + 8), reply.card16(at + 10));
        }
      }
    }
    return null;
  }

  /** Asks for an event when a device comes or goes. Servers before XInput 2 send none. */
  public void watchDevices() {
    if (x.call(new Request(opcode, QUERY_VERSION, 2).card16(2)) != null) {
      x.tell(
          new Request(opcode, SELECT_EVENTS, 5)
              .card32(x.root())
              .card16(1)
              .at(14)
              .card16(1)
              .card32(1 << HIERARCHY_CHANGED));
    }
  }

  public boolean isDeviceChange(Packet event) {
    return event.type() == GENERIC_EVENT
        && event.card8(1) == opcode
        && event.card16(8) == HIERARCHY_CHANGED;
  }
}
