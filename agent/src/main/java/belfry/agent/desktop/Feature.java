package belfry.agent.desktop;

/** What a flag or a rule may need of a desktop, and not every desktop has. */
public enum Feature {
  FOCUS,
  TYPING,
  IDLE_TIME,
  URGENCY,
  FLASH,
  LOCK_KEYS
}
