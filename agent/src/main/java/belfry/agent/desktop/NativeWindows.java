package belfry.agent.desktop;

import java.util.List;

/**
 * The native windows of a Wayland compositor that describes them. Any thread may ask, and the call
 * may block.
 */
public interface NativeWindows {
  NativeWindows NONE = pid -> List.of();

  /**
   * One native window.
   *
   * @param id is negative, so that it is never taken for an X window's
   * @param newlyUrgent whether it has asked for attention since we last read the windows
   */
  record Window(int id, boolean focused, boolean urgent, boolean newlyUrgent) {}

  static boolean isNative(int window) {
    return window < 0;
  }

  /** Returns the windows of one process, the oldest first. */
  List<Window> of(int pid);
}
