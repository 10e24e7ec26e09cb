package belfry.agent.source.x11;

import belfry.agent.xcb.Connection;
import belfry.agent.xcb.Core;

/**
 * The kind of remote desktop that a display is, if its user sits at a viewer on another machine.
 */
public enum RemoteDesktop {
  NONE,
  /** A VNC viewer rings whenever the X server would beep. */
  VNC,
  /**
   * xpra shows single windows. Its viewer rings for each bell that names a window, whatever we do.
   */
  XPRA;

  /**
   * Xorg with VNC's module does not count, because it also has a real screen at which someone may
   * sit. We know it by the VidMode extension, which Xvnc lacks.
   */
  static RemoteDesktop of(Connection x, Core core) {
    if (x.extension("VNC-EXTENSION") != null && x.extension("XFree86-VidModeExtension") == null) {
      return VNC;
    }
    return core.propertyBytes(core.askProperty(x.root(), core.atom("XPRA_SERVER"), 4)).length > 0
        ? XPRA
        : NONE;
  }
}
