package belfry.common.posix;

import com.sun.jna.Native;

/** The C functions, as declared. Sizes and handles are {@code long}: Belfry is 64-bit only. */
final class Libc {
  static {
    Native.register(Libc.class, "libc.so.6");
  }

  private Libc() {}

  static native int eventfd(int initial, int flags);

  static native int memfd_create(String name, int flags);

  static native int poll(int[] descriptors, long count, int timeoutMillis);

  static native long read(int descriptor, byte[] buffer, long count);

  static native long write(int descriptor, byte[] buffer, long count);

  static native int open(String path, int flags);

  static native int dup2(int from, int to);

  static native int close(int descriptor);

  static native int unlockpt(int master);

  static native String ptsname(int master);

  static native int tcgetattr(int descriptor, int[] termios);

  static native long signal(int number, long handler);

  static native int socket(int domain, int type, int protocol);

  static native long sendto(
      int socket, byte[] data, long length, int flags, byte[] address, int addressLength);

  static native int connect(int socket, byte[] address, int addressLength);

  static native long send(int socket, byte[] data, long length, int flags);

  static native int getsockopt(int socket, int level, int name, int[] value, int[] length);

  static native int malloc_trim(long pad);

  static native int nice(int increment);

  static native int prctl(int option, long second, long third, long fourth, long fifth);

  static native long syscall(long number, long first, long second);

  static native int inotify_init1(int flags);

  static native int inotify_add_watch(int descriptor, String path, int mask);

  static native int inotify_rm_watch(int descriptor, int watch);
}
