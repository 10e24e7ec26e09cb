package belfry.common.posix;

import java.nio.file.Path;

/** Tells when a program is started, by the opening of its file. It sleeps in inotify. */
public final class StartWatch implements AutoCloseable {
  private static final int OPENED = 0x20;
  private final int descriptor = Libc.inotify_init1(Posix.CLOSE_ON_EXEC);
  private final boolean watching;

  public StartWatch(Path program) {
    watching = Libc.inotify_add_watch(descriptor, program.toString(), OPENED) >= 0;
  }

  /** Returns after a start since the last call, or at once if the file cannot be watched. */
  public void await() {
    if (watching) {
      byte[] events = new byte[4096];
      Libc.read(descriptor, events, events.length);
    }
  }

  @Override
  public void close() {
    Libc.close(descriptor);
  }
}
