package belfry.agent.act;

import belfry.agent.bell.Bell;
import org.jspecify.annotations.Nullable;

/** Shows notifications. */
public interface Notifier {
  /**
   * One with the same key replaces the last, and a click goes to the bell's place. Returns false if
   * it is known that none can be shown.
   */
  boolean show(String key, String summary, String body, @Nullable Bell bell);
}
