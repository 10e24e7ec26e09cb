package belfry.bellctl.setup;

/** A change that has passed every check, and waits for the user to agree. */
@FunctionalInterface
interface Change {
  /** The receipts are stored first, so that a crash cannot leave a change that has no receipt. */
  void make(String program, Receipts receipts) throws LeftAlone;
}
