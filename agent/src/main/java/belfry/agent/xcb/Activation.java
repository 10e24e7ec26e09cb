package belfry.agent.xcb;

/**
 * Brings a window to the front and gives it the focus. We ask the window manager, or do it
 * ourselves if there is none that follows EWMH.
 */
public final class Activation {
  private static final int MAP_WINDOW = 8;
  private static final int CONFIGURE_WINDOW = 12;
  private static final int SEND_EVENT = 25;
  private static final int SET_INPUT_FOCUS = 42;
  private static final int CLIENT_MESSAGE = 33;
  private static final int TO_WINDOW_MANAGER = 0x180000;
  private static final int STACK_MODE = 0x40;
  private static final int REVERT_TO_PARENT = 2;

  /** We say that we are a pager, because window managers trust a pager to act for the user. */
  private static final int FROM_PAGER = 2;

  private Activation() {}

  /** Returns false if the window has gone. */
  public static boolean activate(Connection x, Core core, int window) {
    if (x.call(new Request(Core.GET_WINDOW_ATTRIBUTES, 0, 2).card32(window)) == null) {
      return false;
    }
    int[] manager =
        core.propertyNumbers(core.askProperty(x.root(), core.atom("_NET_SUPPORTING_WM_CHECK"), 4));
    if (manager.length > 0) {
      int[] desktop =
          core.propertyNumbers(core.askProperty(window, core.atom("_NET_WM_DESKTOP"), 4));
      if (desktop.length > 0 && desktop[0] >= 0) {
        tellWindowManager(x, x.root(), core.atom("_NET_CURRENT_DESKTOP"), desktop[0]);
      }
      tellWindowManager(x, window, core.atom("_NET_ACTIVE_WINDOW"), FROM_PAGER);
    } else {
      x.tell(new Request(MAP_WINDOW, 0, 2).card32(window));
      x.tell(new Request(CONFIGURE_WINDOW, 0, 4).card32(window).card16(STACK_MODE));
      x.tell(new Request(SET_INPUT_FOCUS, REVERT_TO_PARENT, 3).card32(window));
    }
    core.sync();
    return true;
  }

  private static void tellWindowManager(Connection x, int window, int type, int value) {
    x.tell(
        new Request(SEND_EVENT, 0, 11)
            .card32(x.root())
            .card32(TO_WINDOW_MANAGER)
            .card8(CLIENT_MESSAGE)
            .card8(32)
            .card16(0)
            .card32(window)
            .card32(type)
            .card32(value));
  }
}
