package belfry.common.posix;

import java.io.File;

/** The end of any process, as a descriptor to wait on. Before Linux 5.3 it never comes. */
public final class ProcessEnd implements AutoCloseable {
  /** The same number on every architecture. Older C libraries have no function for it. */
  private static final int PIDFD_OPEN = 434;

  private final int descriptor;
  private final boolean hadCome;

  public ProcessEnd(int pid) {
    descriptor = (int) Libc.syscall(PIDFD_OPEN, pid, 0);
    hadCome = descriptor < 0 && !new File("/proc/" + pid).exists();
  }

  public boolean hasCome() {
    return descriptor < 0 ? hadCome : Poller.awaitReadable(descriptor, 0);
  }

  /**
   * It is readable once the process has ended. It may be -1, which a {@link Poller} passes over.
   */
  public int descriptor() {
    return descriptor;
  }

  @Override
  public void close() {
    if (descriptor >= 0) {
      Libc.close(descriptor);
    }
  }
}
