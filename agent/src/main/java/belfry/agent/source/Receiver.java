package belfry.agent.source;

import belfry.agent.bell.Event;
import belfry.agent.bell.Sender;
import belfry.v1.BellOutcome;
import java.util.function.Consumer;

/** Takes what the sources make, on the event loop. */
public interface Receiver {
  /** For a source that has nobody to tell. */
  Consumer<BellOutcome> NO_REPLY = outcome -> {};

  /**
   * {@code sender} is {@link Sender#NONE} for a bell that did not come by the socket. {@code reply}
   * gets, on any thread, the outcome of each sound that the event leads to.
   */
  void receive(Event event, Sender sender, Consumer<BellOutcome> reply);

  /** A process of this machine has connected to the display, and may ring. */
  void expect(int pid);

  /** Counts bells of a flood that were not worth putting together. */
  void countSkipped(int bells);
}
