package belfry.agent.bell;

/** How well a window shows a place. */
public enum Sight {
  /** The place is not shown, or we cannot tell. */
  HIDDEN,
  /** The place is in one of the window's tabs, which may or may not be the one in front. */
  IN_SOME_TAB,
  /** The place is on show, but keys go to another pane. */
  VISIBLE,
  /** The place is on show, and keys go there. */
  ACTIVE;

  public boolean isOnShow() {
    return this == VISIBLE || this == ACTIVE;
  }

  /**
   * Combines the sights of two links of a chain. An active link takes nothing away. An inactive
   * pane in some tab counts as hidden, since only a key could show that its tab is in front, and
   * keys do not go to that pane.
   */
  public Sight through(Sight outer) {
    if (this == ACTIVE) {
      return outer;
    }
    if (outer == ACTIVE || outer == this) {
      return this;
    }
    return HIDDEN;
  }
}
