package belfry.agent.x11;

/** The X server has closed the connection. */
public final class DisplayLost extends RuntimeException {
  private static final long serialVersionUID = 1;
}
