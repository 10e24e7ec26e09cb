package belfry.bellctl.doctor;

import belfry.common.Threads;
import belfry.common.posix.Posix;
import java.util.List;
import java.util.stream.Stream;

/**
 * Ends, when it is closed, every process that this one started while it was open.
 *
 * <p>A daemon such as ssh-agent leaves its parent and its session, and hides its environment, so
 * nothing would show that we started it. While this is open, the kernel is told to make such
 * orphans our own children. We never reap them, so this suits only a command that soon exits.
 */
final class Descendants implements AutoCloseable {
  private static final int TIDY_MILLIS = 200;

  private final List<ProcessHandle> earlier = ProcessHandle.current().children().toList();

  private Descendants() {}

  static Descendants adopt() {
    Posix.adoptOrphans(true);
    return new Descendants();
  }

  @Override
  public void close() {
    List<ProcessHandle> left = started();
    if (!left.isEmpty()) {
      // They get a moment to remove their sockets and locks.
      left.forEach(ProcessHandle::destroy);
      Threads.pause(TIDY_MILLIS);
      started().forEach(ProcessHandle::destroyForcibly);
    }
    Posix.adoptOrphans(false);
  }

  private List<ProcessHandle> started() {
    return ProcessHandle.current()
        .children()
        .filter(child -> !earlier.contains(child))
        .flatMap(child -> Stream.concat(Stream.of(child), child.descendants()))
        .toList();
  }
}
