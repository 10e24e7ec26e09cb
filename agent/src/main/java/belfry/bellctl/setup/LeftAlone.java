package belfry.bellctl.setup;

/** A file is not ours to change. The message completes "left alone, since". */
public final class LeftAlone extends Exception {
  private static final long serialVersionUID = 1;

  LeftAlone(String reason) {
    super(reason);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
