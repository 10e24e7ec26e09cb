package belfry.common.posix;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Reports when single files are read, written or opened, which Java's WatchService cannot do. */
public final class Inotify implements AutoCloseable {
  public static final int READ = 0x1;
  public static final int WRITTEN = 0x2;
  public static final int OPENED = 0x20;
  public static final int FILE_CREATED = 0x100;
  public static final int REMOVED = 0x400;

  /** The watch ends with its first report. */
  public static final int ONCE = 0x80000000;

  /** The size of an event, without the name that follows it in a watched directory. */
  private static final int EVENT_BYTES = 16;

  /** {@code uses} has the bits of what happened, and none of ours if the watch has only ended. */
  public record Report(int watch, int uses) {
    public boolean has(int use) {
      return (uses & use) != 0;
    }
  }

  private final int descriptor = Libc.inotify_init1(Posix.NON_BLOCKING | Posix.CLOSE_ON_EXEC);
  private final byte[] events = new byte[64 * EVENT_BYTES];

  /**
   * Starts a watch and returns its number, or -1 on failure. The watch also reports when the file
   * is removed. A file that is watched already keeps its number, and gets the new {@code uses}.
   */
  public int add(String path, int uses) {
    return Libc.inotify_add_watch(descriptor, path, uses);
  }

  public void remove(int watch) {
    Libc.inotify_rm_watch(descriptor, watch);
  }

  /** Returns what the watches have reported, without waiting. */
  public List<Report> take() {
    long length = Libc.read(descriptor, events, events.length);
    ByteBuffer buffer = ByteBuffer.wrap(events).order(ByteOrder.nativeOrder());
    List<Report> reports = new ArrayList<>();
    for (int at = 0; at < length; at += EVENT_BYTES + buffer.getInt(at + 12)) {
      reports.add(new Report(buffer.getInt(at), buffer.getInt(at + 4)));
    }
    return reports;
  }

  /** It is readable when {@link #take} has more. */
  public int descriptor() {
    return descriptor;
  }

  @Override
  public void close() {
    Libc.close(descriptor);
  }
}
