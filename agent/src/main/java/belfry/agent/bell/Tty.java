package belfry.agent.bell;

/** A terminal device, by the number that /proc gives it. */
public record Tty(int device) {
  public static final Tty UNKNOWN = new Tty(0);

  private static final int PTS_MAJOR = 136;

  public boolean isKnown() {
    return device != 0;
  }

  /**
   * Whether it is a pseudo-terminal, as an emulator's or a multiplexer's is. Only those have a
   * {@link #path}.
   */
  public boolean isPseudo() {
    return major() >= PTS_MAJOR && major() < PTS_MAJOR + 8;
  }

  public String path() {
    int minor = (device & 0xff) | ((device >> 12) & 0xfff00);
    return "/dev/pts/" + ((major() - PTS_MAJOR) * 256 + minor);
  }

  private int major() {
    return (device >> 8) & 0xfff;
  }
}
