package belfry.common;

import belfry.common.posix.Posix;

/** The names of the sockets by which bellctl finds a daemon. */
public final class Sockets {
  public static final String CONTROL_SUFFIX = ".control";

  private Sockets() {}

  /** Where soundd takes bells when it has no {@code --listen}. */
  public static Address.Unix ring() {
    return named("soundd.ring");
  }

  public static Address.Unix control() {
    return named("soundd" + CONTROL_SUFFIX);
  }

  /** For a second soundd of the same user. */
  public static Address.Unix spareControl() {
    return named("soundd-" + Posix.processId() + CONTROL_SUFFIX);
  }

  /** The control socket of the daemon embedded for a display, whichever screen is named. */
  public static Address.Unix displayControl(String display) {
    String name = display.replaceFirst("(:\\d+)\\.\\d+$", "$1").replaceFirst("^unix:", ":");
    return named(
        "x"
            + (name.matches(":\\d+")
                ? name.substring(1)
                : "-" + Integer.toHexString(name.hashCode()))
            + CONTROL_SUFFIX);
  }

  private static Address.Unix named(String name) {
    return new Address.Unix(UserPaths.sockets().resolve(name));
  }
}
