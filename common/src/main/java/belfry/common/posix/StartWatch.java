package belfry.common.posix;

import java.nio.file.Path;

/** Tells when a program is started, by watching for its file to be opened. It sleeps in inotify. */
public final class StartWatch implements AutoCloseable {

  private final Inotify inotify = new Inotify();
  private final boolean watching;

  public StartWatch(Path program) {
    watching = inotify.add(program.toString(), Inotify.OPENED) >= 0;
  }

  /**
   * Waits until the program has been started since the last call. Returns at once if the file
   * cannot be watched.
   */
  public void await() {
    while (watching && inotify.take().isEmpty()) {
      Poller.awaitReadable(inotify.descriptor(), -1);
    }
  }

  @Override
  public void close() {
    inotify.close();
  }
}
