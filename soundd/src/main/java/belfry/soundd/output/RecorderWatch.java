package belfry.soundd.output;

import belfry.common.Threads;
import belfry.soundd.binding.PulseConnection;
import belfry.soundd.binding.PulseRecorder;
import belfry.soundd.mix.Output;
import java.io.IOException;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tells when a program records from a microphone. It sleeps until the sound server has news of a
 * recorder.
 */
public final class RecorderWatch implements AutoCloseable {
  private static final int RETRY_MILLIS = 2000;

  /** No voice fits in a lower rate. */
  private static final int MIN_VOICE_RATE = 4000;

  private static final Set<String> MIXERS =
      Set.of(
          "org.PulseAudio.pavucontrol",
          "org.gnome.VolumeControl",
          "org.mate.VolumeControl",
          "org.kde.kmixd");

  private final Consumer<Boolean> inCall;
  private volatile @Nullable PulseConnection connection;
  private volatile boolean closed;

  public RecorderWatch(Consumer<Boolean> inCall) {
    this.inCall = inCall;
    Threads.start("calls", this::watch);
  }

  @Override
  public void close() {
    closed = true;
    PulseConnection open = connection;
    if (open != null) {
      open.wake();
    }
  }

  private void watch() {
    while (!closed) {
      try (PulseConnection open = new PulseConnection("")) {
        connection = open;
        follow(open);
      } catch (IOException | UnsatisfiedLinkError | NoClassDefFoundError noServer) {
        inCall.accept(false);
        Threads.pause(RETRY_MILLIS);
      }
    }
    inCall.accept(false);
  }

  private void follow(PulseConnection open) throws IOException {
    open.watchRecorders();
    boolean calling = false;
    while (!closed) {
      boolean now = PulseRecorder.all(open).stream().anyMatch(RecorderWatch::isCall);
      if (now != calling) {
        calling = now;
        inCall.accept(now);
      }
      while (!closed && !open.recordersChanged()) {
        open.iterate(Output.NO_TIMEOUT);
      }
    }
  }

  private static boolean isCall(PulseRecorder recorder) {
    return !(recorder.fromMonitor()
        || recorder.peaksOnly()
        || recorder.internal()
        || recorder.corked()
        || recorder.rate() < MIN_VOICE_RATE
        || MIXERS.contains(recorder.applicationId()));
  }
}
