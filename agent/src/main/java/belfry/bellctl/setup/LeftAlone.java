package belfry.bellctl.setup;

/** Setup must not change a file. The reason is worded to follow "left alone, since". */
final class LeftAlone extends Exception {
  private static final long serialVersionUID = 1;

  LeftAlone(String reason) {
    super(reason);
  }

  String reason() {
    return String.valueOf(getMessage());
  }
}
