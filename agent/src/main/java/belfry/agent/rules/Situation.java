package belfry.agent.rules;

/**
 * What a rule may ask about the moment of an event. An answer may cost a round trip, so it is asked
 * last.
 */
public interface Situation {
  /** Whether keys go to the window that rang. */
  boolean hasFocus();
}
