package belfry.agent.source.x11;

import belfry.agent.xcb.Connection;
import belfry.agent.xcb.Core;

/** How a display is shown, where its user sits at a viewer on another machine. */
public enum RemoteDesktop {
  NONE,
  /** The viewer rings when the X server would beep. */
  VNC,
  /** It shows single windows, and its viewer rings for each bell that names one, whatever we do. */
  XPRA;

  /** Xorg with VNC's module has a screen of its own too, at which someone may sit. */
  static RemoteDesktop of(Connection x, Core core) {
    if (x.extension("VNC-EXTENSION") != null && x.extension("XFree86-VidModeExtension") == null) {
      return VNC;
    }
    return core.propertyBytes(core.askProperty(x.root(), core.atom("XPRA_SERVER"), 4)).length > 0
        ? XPRA
        : NONE;
  }
}
