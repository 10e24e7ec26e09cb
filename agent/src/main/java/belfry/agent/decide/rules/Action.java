package belfry.agent.decide.rules;

/** One thing that a rule does. */
public sealed interface Action {
  /** Plays a file or a key. */
  record Sound(Template name) implements Action {}

  /** Runs a command. */
  record Shell(Template command) implements Action {}

  /** Prints on standard output. */
  record Echo(Template text) implements Action {}

  /** Has the daemon speak. With an empty text it says who rang. */
  record Say(Template text) implements Action {}

  /** Shows a desktop notification, which names who rang above the text. */
  record Notify(Template text) implements Action {}

  /** Gives the rule a volume of its own, on the scale of {@code -volume}. */
  record Volume(int volume) implements Action {}

  /** The actions that take no argument. */
  enum Simple implements Action {
    /** Does nothing at all, and leaves out even the cues that flags ask for. */
    IGNORE,
    SILENCE,
    USUAL_SOUND,
    PRINT_EVENT,
    FLASH_WINDOW,
    FLASH_SCREEN,
    URGENT
  }

  /**
   * xkbevd's actions replace the usual sound. A cue or a volume, which Belfry added, goes along
   * with it.
   */
  default boolean replacesUsualSound() {
    return !(this instanceof Volume
        || this instanceof Say
        || this instanceof Notify
        || this == Simple.USUAL_SOUND
        || this == Simple.FLASH_WINDOW
        || this == Simple.FLASH_SCREEN
        || this == Simple.URGENT);
  }
}
