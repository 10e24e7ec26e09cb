package belfry.agent.xcb;

import com.google.protobuf.ByteString;

/** The XKB events that the agent can ask for. */
public sealed interface XkbEvent {
  /** What every XKB event begins with. */
  record Header(int serial, int time, int device) {}

  Header header();

  /** BellNotify. */
  record Bell(
      Header header,
      int feedbackClass,
      int feedbackId,
      Feedback sound,
      int nameAtom,
      int window,
      boolean eventOnly)
      implements XkbEvent {}

  /** AccessXNotify. */
  record AccessX(Header header, int keycode, int detail, int slowKeysDelay, int debounceDelay)
      implements XkbEvent {}

  /** ActionMessage. */
  record Message(
      Header header, int keycode, boolean press, boolean keyEventFollows, ByteString bytes)
      implements XkbEvent {}

  /** IndicatorStateNotify, with a bit for each indicator. */
  record Indicators(Header header, int lit, int changed) implements XkbEvent {}
}
