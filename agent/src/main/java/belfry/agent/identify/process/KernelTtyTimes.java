package belfry.agent.identify.process;

import belfry.agent.bell.Tty;
import belfry.agent.bell.Typed;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** The times that the kernel keeps for each tty's file. They cost nothing, but they are coarse. */
public final class KernelTtyTimes implements TtyTimes {
  /** The kernel updates a tty's times only at its first use in each period of this length. */
  private static final long PERIOD_MILLIS = 8000;

  /**
   * Some kernels record a write through this file only on the file itself, and not on the tty that
   * got it. So such a write counts for every tty.
   */
  static final String ANY_TTY = "/dev/tty";

  @Override
  public boolean mayHaveOutput(Tty tty, long since) {
    long written = new File(tty.path()).lastModified();
    return written == 0 || Math.max(written, new File(ANY_TTY).lastModified()) >= periodOf(since);
  }

  @Override
  public boolean wasBusyBefore(Tty tty, long since) {
    return false;
  }

  @Override
  public Typed typedTo(Tty tty, long since) {
    try {
      BasicFileAttributes file =
          Files.readAttributes(Path.of(tty.path()), BasicFileAttributes.class);
      return file.lastAccessTime().toMillis() < periodOf(since) ? Typed.NO : Typed.PERHAPS;
    } catch (IOException noTty) {
      return Typed.NO;
    }
  }

  private static long periodOf(long epochMillis) {
    return epochMillis / PERIOD_MILLIS * PERIOD_MILLIS;
  }
}
