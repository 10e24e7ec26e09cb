package belfry.common.posix;

import java.nio.file.Path;

/**
 * A file in memory with no name. A C library that is given one must judge the bytes by their
 * content, and not by a suffix.
 */
public final class MemoryFile implements AutoCloseable {
  private static final int CLOSE_ON_EXEC = 1;
  private final int descriptor = Libc.memfd_create("belfry", CLOSE_ON_EXEC);

  /** Opens a new descriptor for reading, which the caller must close. */
  public int reopen() {
    return Libc.open(path().toString(), Posix.CLOSE_ON_EXEC);
  }

  /** Returns a path by which this process can open the file. */
  public Path path() {
    return Path.of("/proc/self/fd/" + descriptor);
  }

  @Override
  public void close() {
    Libc.close(descriptor);
  }
}
