package belfry.agent.capture;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import belfry.agent.x11.XkbEvent;
import belfry.v1.Origin;

/** Something that happened on the display. */
public sealed interface Notice {
  XkbEvent event();

  /** When it happened, on our own clock. */
  long nanos();

  /** A bell, in XKB's terms whichever way it was heard. */
  record Bell(
      XkbEvent.Bell event,
      Origin origin,
      String name,
      Program program,
      long nanos,
      boolean rehearsal)
      implements Notice {}

  /** A key that slow keys or bounce keys held, let through or refused. */
  record AccessX(XkbEvent.AccessX event, long nanos) implements Notice {}

  /** A key that the keymap binds to a message. */
  record Message(XkbEvent.Message event, long nanos) implements Notice {
    /** The message up to its first NUL. */
    public byte[] text() {
      return event.bytes().toString(ISO_8859_1).split("\0", -1)[0].getBytes(ISO_8859_1);
    }
  }
}
