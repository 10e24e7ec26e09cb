package belfry.agent.claim;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.speaker.link.Calls;
import belfry.common.Failure;
import belfry.common.Threads;
import belfry.common.paths.Address;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import belfry.common.rpc.transport.CallFailure;
import belfry.v1.StopRequest;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * A lock file that a process holds until it ends. It keeps a seat to one agent, and lets others
 * wait for that agent's end.
 */
public final class SeatLock {
  private static final int WAIT_MILLIS = 8000;
  private static final int RETRY_MILLIS = 20;

  /**
   * The garbage collector would close a channel that nothing refers to, and so release its lock.
   */
  private static final Queue<FileChannel> OPEN = new ConcurrentLinkedQueue<>();

  private final FileChannel file;

  public SeatLock(String seat) {
    // The name includes the host, since machines may share a home directory.
    Path path = UserPaths.sockets().resolve(seat + "." + Posix.hostName() + ".lock");
    try {
      file = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw Failure.of("cannot write " + path, e);
    }
    OPEN.add(file);
  }

  /** Returns false if another process holds it. */
  public boolean take() {
    try {
      return file.tryLock() != null;
    } catch (OverlappingFileLockException oursAlready) {
      return true;
    } catch (IOException noLocksOnThisFileSystem) {
      return true;
    }
  }

  /** Asks the seat's agent, if it has one, to end; returns once it has, with the lock taken. */
  public void takeFrom(Address.Unix control) {
    boolean asked = false;
    for (int waited = 0; ; waited += RETRY_MILLIS) {
      if (!asked && control.isLive()) {
        askToStop(control);
        asked = true;
      }
      if (!control.isLive() && take()) {
        return;
      }
      if (waited > WAIT_MILLIS) {
        throw new Failure("the agent at " + control + " does not end; kill its process");
      }
      Threads.pause(RETRY_MILLIS);
    }
  }

  private static void askToStop(Address.Unix control) {
    try {
      Calls.control(
          control,
          agent -> agent.withDeadlineAfter(5, SECONDS).stop(StopRequest.getDefaultInstance()));
    } catch (CallFailure endedFirst) {
      // It may end before its answer is sent. The caller waits for the lock either way.
    }
  }
}
