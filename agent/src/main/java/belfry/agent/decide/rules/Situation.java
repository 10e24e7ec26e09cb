package belfry.agent.decide.rules;

/**
 * What a rule may ask about the moment of an event. An answer may cost a round trip, so it is asked
 * last.
 */
public interface Situation {
  /** Whether the place that rang is on show, in the window that has the focus. */
  boolean isInView();

  /** Whether the bell answers a key. */
  boolean isTyping();

  /** How long there has been no input at all; 0 if that is not known. */
  long idleMillis();

  boolean isMuted();

  /** Whether the desktop's do-not-disturb is on, and is to be obeyed. */
  boolean isDoNotDisturbOn();

  /** What a keyboard's bell tells, such as "Shift latched"; empty if it is not worth words. */
  String keyboardNews();
}
