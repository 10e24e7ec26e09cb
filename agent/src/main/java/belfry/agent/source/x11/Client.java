package belfry.agent.source.x11;

import belfry.agent.bell.Program;
import org.jspecify.annotations.Nullable;

/** One X client, for as long as it lives. A later client with the same id is another object. */
final class Client {
  final int base;
  boolean gone;

  /**
   * Another client has its id now, so whatever the server says of that id is not about this one.
   */
  boolean succeeded;

  /** Its process, once asked for. */
  @Nullable Program process;

  /** What it was at its last bell, the window that that bell named, and when we looked. */
  @Nullable Program known;

  int namedWindow;
  long lookedNanos;

  /** When a bell of its own was last passed on. */
  long passedNanos = Long.MIN_VALUE / 2;

  Client(int base) {
    this.base = base;
  }
}
