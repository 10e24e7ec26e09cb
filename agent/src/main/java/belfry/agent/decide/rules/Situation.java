package belfry.agent.decide.rules;

/**
 * What a rule may ask about the moment of an event. An answer may cost a round trip, so a rule asks
 * only after its other tests have passed.
 */
public interface Situation {
  /** Whether the place that rang is on show, in the window that has the focus. */
  boolean isInView();

  /** Whether the bell is the response to a key that the user has just pressed. */
  boolean isTyping();

  /** Returns the time since any input, or 0 if that is not known. */
  long idleMillis();

  boolean isMuted();

  /** Whether the desktop's do-not-disturb is on, and is to be obeyed. */
  boolean isDoNotDisturbOn();

  /**
   * Describes an AccessX bell in words, such as "Shift latched". Empty if there is nothing worth
   * saying.
   */
  String keyboardNews();
}
