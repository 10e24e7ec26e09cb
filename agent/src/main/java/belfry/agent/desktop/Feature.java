package belfry.agent.desktop;

/** Something that a flag or a rule may need, and that not every desktop has. */
public enum Feature {
  FOCUS,
  TYPING,
  IDLE_TIME,
  URGENCY,
  FLASH,
  LOCK_KEYS
}
