package belfry.agent.capture;

import belfry.agent.x11.XkbEvent;
import belfry.v1.Origin;

/** Something that happened on the display. */
public sealed interface Notice {
  /** A bell, in XKB's terms whichever way it was heard. {@code rungNanos} is on our own clock. */
  record Bell(XkbEvent.Bell event, Origin origin, String name, Program program, long rungNanos, boolean rehearsal) implements Notice {}
}
