package belfry.agent.xcb;

import com.google.protobuf.ByteString;
import org.jspecify.annotations.Nullable;

/** The XKEYBOARD extension. */
public final class Xkb {
  /** Stands for the core keyboard wherever a device is asked for. */
  public static final int CORE_KEYBOARD = 0x100;

  public static final int INDICATOR_EVENTS = 1 << 4;
  public static final int BELL_EVENTS = 1 << 8;
  public static final int MESSAGE_EVENTS = 1 << 9;
  public static final int ACCESSX_EVENTS = 1 << 10;

  static final int BELL = 3;
  private static final int USE_EXTENSION = 0;
  private static final int SELECT_EVENTS = 1;
  private static final int GET_STATE = 4;
  private static final int GET_CONTROLS = 6;
  private static final int SET_CONTROLS = 7;
  private static final int GET_NAMED_INDICATOR = 15;
  private static final int PER_CLIENT_FLAGS = 21;
  private static final int USED_EVENTS =
      INDICATOR_EVENTS | BELL_EVENTS | MESSAGE_EVENTS | ACCESSX_EVENTS;
  private static final int AUDIBLE_BELL = 1 << 9;
  private static final int ENABLED_CONTROLS = 1 << 31;
  private static final int AUTO_RESET = 1 << 2;

  /** A keyboard's real id, and whether the server beeps for it. */
  public record Keyboard(int id, boolean audibleBell) {}

  final int opcode;
  private final Connection x;
  private final int eventType;

  private Xkb(Connection x, Connection.Extension extension) {
    this.x = x;
    opcode = extension.opcode();
    eventType = extension.firstEvent();
  }

  /** Returns null if the server lacks the extension. */
  public static @Nullable Xkb open(Connection x) {
    Connection.Extension extension = x.extension("XKEYBOARD");
    if (extension == null) {
      return null;
    }
    Packet reply = x.call(new Request(extension.opcode(), USE_EXTENSION, 2).card16(1).card16(0));
    return reply == null || reply.card8(1) == 0 ? null : new Xkb(x, extension);
  }

  /**
   * Stops mapping events from piling up on a connection that reads no events. At every change of
   * keyboard, the server sends one to each client that does not use XKB.
   */
  static void declineMappingEvents(Connection x) {
    open(x);
  }

  /** Asks for exactly these events from the core keyboard. */
  public void select(int events) {
    x.tell(
        new Request(opcode, SELECT_EVENTS, 4)
            .card16(CORE_KEYBOARD)
            .card16(USED_EVENTS)
            .card16(USED_EVENTS & ~events)
            .card16(events));
  }

  /** Returns the bit of the core keyboard's indicator with that name, or 0 if it has none. */
  public int indicatorBit(int nameAtom) {
    Packet reply =
        x.call(
            new Request(opcode, GET_NAMED_INDICATOR, 4)
                .card16(CORE_KEYBOARD)
                .card16(BellRequest.DEFAULT_CLASS)
                .card16(BellRequest.DEFAULT_ID)
                .at(12)
                .card32(nameAtom));
    return reply == null || reply.card8(12) == 0 ? 0 : 1 << reply.card8(15);
  }

  /** The core keyboard's latched and locked modifiers, a bit for each. */
  public record Modifiers(int latched, int locked) {}

  public Modifiers modifiers() {
    Packet reply = x.call(new Request(opcode, GET_STATE, 2).card16(CORE_KEYBOARD));
    return reply == null ? new Modifiers(0, 0) : new Modifiers(reply.card8(10), reply.card8(11));
  }

  /** Raises a bell event that asks for no sound. */
  public void raiseBellEvent(int nameAtom) {
    x.tell(
        new Request(opcode, BELL, 7)
            .card16(CORE_KEYBOARD)
            .card16(BellRequest.DEFAULT_CLASS)
            .card16(BellRequest.DEFAULT_ID)
            .at(12)
            .card8(1)
            .at(20)
            .card32(nameAtom));
  }

  /** Makes the server beep at full volume even though its beep is off. No event is raised. */
  public void forceBell(int device, int nameAtom) {
    x.tell(
        new Request(opcode, BELL, 7)
            .card16(device)
            .card16(BellRequest.DEFAULT_CLASS)
            .card16(BellRequest.DEFAULT_ID)
            .card8(100)
            .card8(1)
            .at(20)
            .card32(nameAtom));
  }

  /** Returns null if the device is not a keyboard. */
  public @Nullable Keyboard keyboard(int device) {
    Packet reply = x.call(new Request(opcode, GET_CONTROLS, 2).card16(device));
    return reply == null
        ? null
        : new Keyboard(reply.card8(1), (reply.card32(56) & AUDIBLE_BELL) != 0);
  }

  /** On a master keyboard, this sets its slaves too. */
  public void setAudibleBell(int device, boolean on) {
    x.tell(
        new Request(opcode, SET_CONTROLS, 25)
            .card16(device)
            .at(24)
            .card32(AUDIBLE_BELL)
            .card32(on ? AUDIBLE_BELL : 0)
            .card32(ENABLED_CONTROLS));
  }

  /** Has the server set AudibleBell, on this device alone, when our connection closes. */
  public void resetAudibleBellAtExit(int device, boolean on) {
    x.call(
        new Request(opcode, PER_CLIENT_FLAGS, 7)
            .card16(device)
            .at(8)
            .card32(AUTO_RESET)
            .card32(AUTO_RESET)
            .card32(AUDIBLE_BELL)
            .card32(AUDIBLE_BELL)
            .card32(on ? AUDIBLE_BELL : 0));
  }

  /** Returns null for any event that is not one of the XKB events that we use. */
  public @Nullable XkbEvent decode(Packet event) {
    if (event.type() != eventType) {
      return null;
    }
    XkbEvent.Header header = new XkbEvent.Header(event.card16(2), event.card32(4), event.card8(8));
    return switch (1 << event.card8(1)) {
      case BELL_EVENTS ->
          new XkbEvent.Bell(
              header,
              event.card8(9),
              event.card8(10),
              new Feedback(event.card8(11), event.card16(12), event.card16(14)),
              event.card32(16),
              event.card32(20),
              event.card8(24) != 0);
      case ACCESSX_EVENTS ->
          new XkbEvent.AccessX(
              header, event.card8(9), event.card16(10), event.card16(12), event.card16(14));
      case MESSAGE_EVENTS ->
          new XkbEvent.Message(
              header,
              event.card8(9),
              event.card8(10) != 0,
              event.card8(11) != 0,
              ByteString.copyFrom(event.bytes(14, 6)));
      case INDICATOR_EVENTS -> new XkbEvent.Indicators(header, event.card32(12), event.card32(16));
      default -> null;
    };
  }
}
