package belfry.agent.desktop;

import java.util.List;

/**
 * The windows of a Wayland compositor that tells of them. Any thread may ask, and may have to wait.
 */
public interface NativeWindows {
  NativeWindows NONE = pid -> List.of();

  /**
   * One window.
   *
   * @param id negative, so that it is never taken for one of X's
   * @param newlyUrgent it has asked for attention since the last look
   */
  record Window(int id, boolean focused, boolean urgent, boolean newlyUrgent) {}

  static boolean isNative(int window) {
    return window < 0;
  }

  /** Those of one process, the oldest first. */
  List<Window> of(int pid);
}
