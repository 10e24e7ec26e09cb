package belfry.agent.rules;

/**
 * What a rule may ask about the moment of an event. An answer may cost a round trip, so it is asked
 * last.
 */
public interface Situation {
  /** Whether keys go to the window that rang. */
  boolean hasFocus();

  /** Whether the bell answers a key. */
  boolean isTyping();

  /** How long there has been no input at all; 0 if that is not known. */
  long idleMillis();

  boolean isMuted();
}
