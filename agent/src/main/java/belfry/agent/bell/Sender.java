package belfry.agent.bell;

/**
 * Who handed a bell to the agent's socket. Only the peer is a fact, from the kernel. The rest is
 * what the message claims.
 *
 * @param peer the process at the other end of the connection; 0 if that is not known
 * @param pidStart when the process that the bell names was started; 0 unless it claims this machine
 * @param window the window of the terminal that it rang from; 0 unless it claims this display
 */
public record Sender(int peer, long pidStart, int window, Role role, FarLogin login) {
  /** For what did not come by the socket. */
  public static final Sender NONE = new Sender(0, 0, 0, Role.OTHER);

  /** Why it was sent, as the message claims. */
  public enum Role {
    OTHER,
    /** A shell's hook, at the end of a long line. */
    SHELL_HOOK,
    /** The same, where the command had just read from its tty. */
    SHELL_HOOK_AFTER_INPUT,
    /** A coding agent's hook. */
    CODING_AGENT_HOOK,
    /** A coding agent's hook, for an event that may repeat one that has rung. */
    CODING_AGENT_HOOK_AGAIN,
    /** The user has answered a coding agent. Nothing rings. */
    ANSWER,
    /**
     * A coding agent's tool has ended, which may mean that the user has answered. Nothing rings.
     */
    TOOL_END,
    /** It only shows what a bell sounds like. */
    SAMPLE
  }

  /**
   * What a far machine says of the ssh login that rang.
   *
   * @param id the random part of the name of its socket there; empty if it does not say
   */
  public record FarLogin(String id, boolean isOutOfSight) {}

  /** A sender that names no ssh login. */
  public Sender(int peer, long pidStart, int window, Role role) {
    this(peer, pidStart, window, role, new FarLogin("", false));
  }

  public boolean isShellHook() {
    return role == Role.SHELL_HOOK || role == Role.SHELL_HOOK_AFTER_INPUT;
  }
}
