package belfry.common.bell;

import belfry.v1.Finding;
import java.util.List;

/** Keeps a log's bells on disk, as far as soundd.conf asks for that. */
public interface HistoryKeeper extends AutoCloseable {
  /**
   * Reads the settings, and throws a {@code Failure} if they are faulty. Nothing changes until the
   * returned task is run.
   */
  Runnable prepare();

  /** Why bells are not being kept, if they are not. */
  List<Finding> findings();

  @Override
  void close();
}
