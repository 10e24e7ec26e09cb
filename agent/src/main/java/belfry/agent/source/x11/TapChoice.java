package belfry.agent.source.x11;

import belfry.agent.xcb.Connection;
import belfry.agent.xcb.RecordTap;
import belfry.agent.xcb.RequestTap;
import belfry.agent.xcb.Xinput;
import belfry.agent.xcb.Xkb;
import belfry.agent.xcb.XtrapTap;
import belfry.common.Failure;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Which extension shows us other clients' bell requests. XKB's events are used as well, if the
 * server has them.
 */
public enum TapChoice {
  AUTO,
  RECORD,
  XTRAP,
  /** No tap is used, only XKB's events. */
  XKB;

  /**
   * Returns null if there is no tap but XKB's events will do. Fails if no bell could be heard, or
   * if the user's choice is missing.
   */
  @Nullable RequestTap open(Connection x, @Nullable Xkb xkb, @Nullable Xinput xinput) {
    RequestTap tap = this == AUTO || this == RECORD ? RecordTap.open(x, xkb, xinput) : null;
    if (tap == null && (this == AUTO || this == XTRAP)) {
      tap = XtrapTap.open(x);
    }
    if (tap != null || (this == XKB && xkb != null)) {
      return tap;
    }
    if (this != AUTO || xkb == null) {
      String missing =
          switch (this) {
            case AUTO ->
                "XKEYBOARD, RECORD or DEC-XTRAP extension, so no bell can be heard; turn one on in the server";
            case RECORD -> "RECORD extension; try without -source";
            case XTRAP -> "DEC-XTRAP extension; try without -source";
            case XKB -> "XKEYBOARD extension; try without -source";
          };
      throw new Failure("display \"" + x.display() + "\" has no " + missing);
    }
    LoggerFactory.getLogger(TapChoice.class)
        .warn(
            "display \"{}\" has no RECORD extension, so a bell that names no window gets the default sound",
            x.display());
    return null;
  }
}
