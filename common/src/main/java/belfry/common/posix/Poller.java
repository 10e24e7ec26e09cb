package belfry.common.posix;

import com.google.errorprone.annotations.concurrent.GuardedBy;

/** Sleeps until a descriptor is readable or another thread calls {@link #wake}. */
public final class Poller implements AutoCloseable {

  private static final int READABLE = 1;
  private static final byte[] ONE = {1, 0, 0, 0, 0, 0, 0, 0};

  private final int waker = Libc.eventfd(0, Posix.NON_BLOCKING | Posix.CLOSE_ON_EXEC);
  private final byte[] count = new byte[8];

  /**
   * Any thread may call {@link #wake}. The lock keeps it from writing to a descriptor that has been
   * closed and perhaps reused.
   */
  @GuardedBy("this")
  private boolean closed;

  /**
   * Sleeps until one of the descriptors is readable, the time is up, or a wake or a signal comes. A
   * negative timeout never ends.
   */
  public void await(int timeoutMillis, int... descriptors) {
    // Each pollfd is two ints: the descriptor, then the wanted and the returned events.
    int[] set = new int[2 * descriptors.length + 2];
    for (int i = 0; i <= descriptors.length; i++) {
      set[2 * i] = i == 0 ? waker : descriptors[i - 1];
      set[2 * i + 1] = READABLE;
    }
    Libc.poll(set, descriptors.length + 1L, timeoutMillis);
    if (set[1] != READABLE) {
      Libc.read(waker, count, count.length);
    }
  }

  /**
   * Sleeps on one descriptor, and leaves any wake for the next {@link #await}. Returns whether it
   * is readable.
   */
  public static boolean awaitReadable(int descriptor, int timeoutMillis) {
    return Libc.poll(new int[] {descriptor, READABLE}, 1, timeoutMillis) > 0;
  }

  public synchronized void wake() {
    if (!closed) {
      Libc.write(waker, ONE, ONE.length);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    Libc.close(waker);
  }
}
