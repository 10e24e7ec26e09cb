package belfry.agent.bell;

/** How well a window shows a place. */
public enum Sight {
  /** Not at all, or it cannot be told. */
  HIDDEN,
  /** In one of its tabs, which may or may not be the one in front. */
  IN_SOME_TAB,
  /** On show, though its keys go to another pane. */
  VISIBLE,
  /** On show, and its keys go there. */
  ACTIVE;

  public boolean isOnShow() {
    return this == VISIBLE || this == ACTIVE;
  }

  /** For a place that one link shows this well, where {@code outer} shows that link. */
  public Sight through(Sight outer) {
    return this == outer || outer == ACTIVE ? this : this == ACTIVE ? outer : HIDDEN;
  }
}
