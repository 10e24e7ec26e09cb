package belfry.agent.xcb;

import org.jspecify.annotations.Nullable;

/**
 * A request for a bell as the client sent it. Every kind of request is described with the fields of
 * XkbBell. A pitch or duration below 1 means the device's own.
 */
public record BellRequest(
    Kind kind,
    int device,
    int feedbackClass,
    int feedbackId,
    int percent,
    int pitch,
    int duration,
    int nameAtom,
    int window,
    boolean forced,
    boolean eventOnly) {
  /** As a {@link #feedbackClass}, it means whichever class the device has. */
  public static final int DEFAULT_CLASS = 0x300;

  /** As a {@link #feedbackId}, it means the device's first feedback. */
  public static final int DEFAULT_ID = 0x400;

  static final int CORE_OPCODE = 104;

  /** The protocol that the request belongs to. */
  public enum Kind {
    CORE,
    XKB,
    XINPUT
  }

  /** Returns null for a request that the server is bound to refuse. */
  static @Nullable BellRequest decode(Kind kind, Packet request) {
    int words =
        switch (kind) {
          case CORE -> 1;
          case XINPUT -> 2;
          case XKB -> 7;
        };
    if (request.card16(2) != words) {
      return null;
    }
    BellRequest bell =
        switch (kind) {
          case CORE -> core(request.int8(1));
          case XINPUT ->
              plain(kind, request.card8(4), request.card8(6), request.card8(5), request.int8(7));
          case XKB -> decodeXkb(request);
        };
    return bell.isValid() ? bell : null;
  }

  private static BellRequest decodeXkb(Packet request) {
    return new BellRequest(
        Kind.XKB,
        request.card16(4),
        request.card16(6),
        request.card16(8),
        request.int8(10),
        request.int16(14),
        request.int16(16),
        request.card32(20),
        request.card32(24),
        request.card8(11) != 0,
        request.card8(12) != 0);
  }

  private boolean isValid() {
    return Math.abs(percent) <= 100 && pitch >= -1 && duration >= -1 && !(forced && eventOnly);
  }

  /** Returns the request of a plain XBell. */
  public static BellRequest core(int percent) {
    return plain(Kind.CORE, Xkb.CORE_KEYBOARD, Feedback.KEYBOARD_CLASS, DEFAULT_ID, percent);
  }

  private static BellRequest plain(
      Kind kind, int device, int feedbackClass, int feedbackId, int percent) {
    return new BellRequest(
        kind, device, feedbackClass, feedbackId, percent, 0, 0, Core.NONE, Core.NONE, false, false);
  }

  /**
   * Whether the server sounds this bell even while its beep is off. Such a bell raises no event.
   */
  public boolean alwaysSounds() {
    return forced || kind == Kind.XINPUT;
  }

  /** Whether this request could have raised that event. */
  public boolean explains(XkbEvent.Bell event) {
    return nameAtom == event.nameAtom()
        && window == event.window()
        && eventOnly == event.eventOnly()
        && means(event.feedbackClass(), event.feedbackId());
  }

  /**
   * Returns the event that the server would have raised for this request, on a bell with those
   * settings.
   */
  public XkbEvent.Bell asEvent(XkbEvent.Header header, Feedback bell) {
    Feedback sound =
        new Feedback(
            bell.volumeFor(percent),
            pitch > 0 ? pitch : bell.pitchHertz(),
            duration > 0 ? duration : bell.durationMillis());
    return new XkbEvent.Bell(
        header,
        feedbackClass == DEFAULT_CLASS ? Feedback.KEYBOARD_CLASS : feedbackClass,
        feedbackId == DEFAULT_ID ? 0 : feedbackId,
        sound,
        nameAtom,
        window,
        eventOnly);
  }

  boolean means(int someClass, int someId) {
    return (feedbackClass == DEFAULT_CLASS || feedbackClass == someClass)
        && (feedbackId == DEFAULT_ID || feedbackId == someId);
  }
}
