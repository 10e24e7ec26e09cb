package belfry.agent.source;

/** Somewhere that bells come from. It runs on the event thread. */
public interface Source {
  /**
   * Deals with one thing that has come, without waiting for any; returns false if there was none.
   */
  boolean step();

  /** These are readable when {@link #step} may have more. */
  int[] descriptors();
}
