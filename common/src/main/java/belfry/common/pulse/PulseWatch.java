package belfry.common.pulse;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Threads;
import belfry.common.paths.FileWatch;
import belfry.common.paths.UserPaths;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a connection to the sound server for a {@link Follower}, though the server may start late
 * or restart.
 *
 * <p>It keeps a thread, because it is a blocking native reader: it sleeps in libpulse until the
 * server has news. Its volatile fields let other threads wake it.
 */
public final class PulseWatch implements AutoCloseable {
  private static final int FIRST_RETRY_SECONDS = 2;
  private static final int LONGEST_RETRY_SECONDS = 300;
  private static final int NO_TIMEOUT = -1;

  /** Its methods run on the watch's thread. */
  public interface Follower {
    /** Subscribes to the news that it wants. */
    void begin(PulseConnection connection) throws IOException;

    /** Deals with some news. Returns false if there was none, and the watch then sleeps. */
    boolean step(PulseConnection connection) throws IOException;

    /** The connection has ended, or could not be made. */
    void end();
  }

  private final Follower follower;
  private final Semaphore news = new Semaphore(0);
  private volatile @Nullable PulseConnection connection;
  private volatile boolean closed;

  public PulseWatch(Follower follower) {
    this.follower = follower;
    Threads.start("pulse", this::watch);
  }

  /** Has the follower stepped soon, if there is a server. */
  public void wake() {
    PulseConnection open = connection;
    if (open != null) {
      open.wake();
    }
  }

  @Override
  public void close() {
    closed = true;
    news.release();
    wake();
  }

  private void watch() {
    int retrySeconds = FIRST_RETRY_SECONDS;
    while (!closed) {
      try (PulseConnection open = new PulseConnection("")) {
        connection = open;
        retrySeconds = FIRST_RETRY_SECONDS;
        follow(open);
      } catch (IOException | UnsatisfiedLinkError | NoClassDefFoundError noServer) {
        follower.end();
        retrySeconds =
            awaitServer(retrySeconds)
                ? FIRST_RETRY_SECONDS
                : Math.min(2 * retrySeconds, LONGEST_RETRY_SECONDS);
      }
    }
    follower.end();
  }

  private void follow(PulseConnection open) throws IOException {
    follower.begin(open);
    while (!closed) {
      // A step that talks to the server uses up any wake, so only an idle step may lead to sleep.
      if (!follower.step(open)) {
        open.iterate(NO_TIMEOUT);
      }
    }
  }

  /**
   * Waits before the next attempt to connect. It returns true early if the server's usual socket
   * changes, so the waits can be long on a machine that has no server.
   */
  private boolean awaitServer(int seconds) {
    List<Path> socket =
        UserPaths.runtime().map(runtime -> runtime.resolve("pulse/native")).stream().toList();
    FileWatch watch = new FileWatch(() -> socket, news::release);
    try (watch) {
      return news.tryAcquire(seconds, SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      closed = true;
      return false;
    }
  }
}
