package belfry.soundd.output;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Threads;
import belfry.common.paths.FileWatch;
import belfry.common.paths.UserPaths;
import belfry.common.pulse.PulseConnection;
import belfry.common.pulse.PulseRecorder;
import belfry.soundd.mix.Output;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Tells when a program records from a microphone, or records what is played.
 *
 * <p>It keeps a thread, because it is a blocking native reader: it sleeps in libpulse until the
 * sound server has news of a recorder. Its volatile fields let {@link #close} wake it.
 */
public final class RecorderWatch implements AutoCloseable {
  private static final int FIRST_RETRY_SECONDS = 2;
  private static final int LONGEST_RETRY_SECONDS = 300;

  /** A recording at a lower rate cannot carry speech, so it is only a level meter. */
  private static final int MIN_VOICE_RATE = 4000;

  private static final Set<String> MIXERS =
      Set.of(
          "org.PulseAudio.pavucontrol",
          "org.gnome.VolumeControl",
          "org.mate.VolumeControl",
          "org.kde.kmixd");

  private final Predicate<PulseRecorder> sought;
  private final Consumer<Boolean> found;
  private volatile @Nullable PulseConnection connection;
  private volatile boolean closed;
  private final Semaphore news = new Semaphore(0);

  private RecorderWatch(Predicate<PulseRecorder> sought, Consumer<Boolean> found) {
    this.sought = sought;
    this.found = found;
    Threads.start("recorders", this::watch);
  }

  public static RecorderWatch ofMicrophones(Consumer<Boolean> inCall) {
    return new RecorderWatch(
        recorder -> takesSound(recorder) && !recorder.fromMonitor() && !recorder.internal(),
        inCall);
  }

  /**
   * Watches for a recording of what is played, which is how a remote desktop carries sound to its
   * viewer.
   */
  public static RecorderWatch ofMonitors(Consumer<Boolean> recorded) {
    return new RecorderWatch(recorder -> takesSound(recorder) && recorder.fromMonitor(), recorded);
  }

  @Override
  public void close() {
    closed = true;
    news.release();
    PulseConnection open = connection;
    if (open != null) {
      open.wake();
    }
  }

  private void watch() {
    int retrySeconds = FIRST_RETRY_SECONDS;
    while (!closed) {
      try (PulseConnection open = new PulseConnection("")) {
        connection = open;
        retrySeconds = FIRST_RETRY_SECONDS;
        follow(open);
      } catch (IOException | UnsatisfiedLinkError | NoClassDefFoundError noServer) {
        found.accept(false);
        retrySeconds =
            awaitServer(retrySeconds)
                ? FIRST_RETRY_SECONDS
                : Math.min(2 * retrySeconds, LONGEST_RETRY_SECONDS);
      }
    }
    found.accept(false);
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

  private void follow(PulseConnection open) throws IOException {
    open.watchRecorders();
    boolean before = false;
    while (!closed) {
      boolean now = PulseRecorder.all(open).stream().anyMatch(sought);
      if (now != before) {
        before = now;
        found.accept(now);
      }
      while (!closed && !open.recordersChanged()) {
        open.iterate(Output.NO_TIMEOUT);
      }
    }
  }

  private static boolean takesSound(PulseRecorder recorder) {
    return !(recorder.peaksOnly()
        || recorder.corked()
        || recorder.rate() < MIN_VOICE_RATE
        || MIXERS.contains(recorder.applicationId()));
  }
}
