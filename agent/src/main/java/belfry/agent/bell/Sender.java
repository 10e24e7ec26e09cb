package belfry.agent.bell;

/**
 * Who handed a bell to the agent's socket. Only the peer is a fact, from the kernel. The rest is
 * what the message claims, and is 0 unless it also claims this machine and display.
 *
 * @param peer the process at the other end of the connection; 0 if that is not known
 * @param pidStart when the process that the bell names was started
 * @param window the window of the terminal that it rang from
 */
public record Sender(int peer, long pidStart, int window, boolean isShellHook) {
  /** For what did not come by the socket. */
  public static final Sender NONE = new Sender(0, 0, 0, false);
}
