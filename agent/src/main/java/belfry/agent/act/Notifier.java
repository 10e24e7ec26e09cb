package belfry.agent.act;

import belfry.agent.bell.Bell;
import org.jspecify.annotations.Nullable;

/** Shows notifications. */
public interface Notifier {
  /**
   * What one notification says.
   *
   * @param bell a click goes to its place
   * @param isUrgent it stays until it is closed
   */
  record Notification(String summary, String body, @Nullable Bell bell, boolean isUrgent) {}

  /** A job has one notification for each kind of bell. */
  static String keyOf(Bell bell) {
    return bell.jobKey() + "\n" + bell.work().kind().word();
  }

  /**
   * One with the same key replaces the last. Returns false if it is known that none can be shown.
   */
  boolean show(String key, Notification notification);

  /** Does nothing if there is none with that key. */
  void close(String key);
}
