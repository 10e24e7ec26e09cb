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

/** What to watch requests with. XKB's events are used wherever there are any. */
public enum TapChoice {
  AUTO,
  RECORD,
  XTRAP,
  /** Nothing: XKB's events alone. */
  XKB;

  /** Null if there is nothing to watch with, and XKB's events will have to do. */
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
