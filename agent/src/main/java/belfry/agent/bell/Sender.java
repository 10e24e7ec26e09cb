package belfry.agent.bell;

/**
 * Who handed a bell to the agent's socket. Only the peer is a fact, from the kernel. The rest is
 * what the message claims.
 *
 * @param peer the process at the other end of the connection; 0 if that is not known
 * @param pidStart when the process that the bell names was started; 0 unless it claims this machine
 * @param window the window of the terminal that it rang from; 0 unless it claims this display
 * @param isSample it only shows what a bell sounds like, and so is no job
 */
public record Sender(int peer, long pidStart, int window, boolean isSample) {
  /** For what did not come by the socket. */
  public static final Sender NONE = new Sender(0, 0, 0);

  public static final Sender SAMPLE = new Sender(0, 0, 0, true);

  public Sender(int peer, long pidStart, int window) {
    this(peer, pidStart, window, false);
  }
}
