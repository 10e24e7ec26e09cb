package belfry.agent.source;

/** Something that the event loop reads whenever it has news, such as an X display. */
public interface Source {
  /**
   * Deals with one thing that has come, without waiting for any; returns false if there was none.
   */
  boolean step();

  /**
   * The loop sleeps on these descriptors. One becomes readable when {@link #step} may have more.
   */
  int[] descriptors();
}
