package belfry.common.rpc;

/** The numbers on which both ends of an agent's stream must agree. ring.proto states them too. */
public final class StreamLimits {
  /** An agent obeys no longer hold, so that a faulty daemon cannot silence it. */
  public static final int MAX_HOLD_MILLIS = 10_000;

  /** A bell that follows a pause of this length is always sent, and ends a hold. */
  public static final int PAUSE_MILLIS = 1000;

  /** An agent sends no more beeps while this many await their outcome. */
  public static final int MAX_UNANSWERED = 1024;

  /**
   * A daemon ends the stream of a client that sends more plain bells than this during holds.
   *
   * <p>An obedient agent cannot reach it. Its bells arrive during a hold only if it sent them
   * before it heard of that hold. Their outcomes travel behind the hold, so they were all
   * unanswered at once. The limit is twice that many, because the agent may give up on all of those
   * after five seconds and send as many again. It cannot do that again and again, since HTTP/2's
   * flow control stops a sender that is so far behind in its reading.
   */
  static final int MAX_THROUGH_HOLDS = 2 * MAX_UNANSWERED;

  private StreamLimits() {}
}
