package belfry.agent.respond;

import belfry.agent.bell.Bell;

/** The windows of a seat. Each method takes the bell whose window is meant. */
public interface Desktop {
  /** For a seat that has no display, for now or for good. */
  Desktop NONE = new Desktop() {};

  /** Whether keys go to the bell's window. */
  default boolean hasFocus(Bell bell) {
    return false;
  }

  default void flashWindow(Bell bell) {}

  default void flashScreen() {}

  /** Until the window gets the focus. */
  default void markUrgent(Bell bell) {}
}
