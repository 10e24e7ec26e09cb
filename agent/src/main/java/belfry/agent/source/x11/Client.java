package belfry.agent.source.x11;

import belfry.agent.bell.Program;
import org.jspecify.annotations.Nullable;

/** One X client, for as long as it lives. A later client with the same id is another object. */
final class Client {
  /** The id base, which the ids of all of its resources share. */
  final int base;

  boolean gone;

  /** Another client has its id now, so what the server says about that id is not about this one. */
  boolean succeeded;

  /** Its process, or null until we have asked. */
  @Nullable Program process;

  /** The program that we found at its last bell, or null before its first. */
  @Nullable Program known;

  /** The window that its last bell named. */
  int namedWindow;

  /** When we found {@link #known}. */
  long lookedNanos;

  /** When we last passed on one of its bells. */
  long passedNanos = Long.MIN_VALUE / 2;

  Client(int base) {
    this.base = base;
  }
}
