package belfry.soundd.output;

import belfry.common.pulse.PulseConnection;
import belfry.common.pulse.PulseRecorder;
import belfry.common.pulse.PulseWatch;
import java.io.IOException;
import java.util.Set;
import java.util.function.Consumer;

/** Tells when a program records from a microphone. */
public final class CallWatch implements AutoCloseable {
  /** A recording at a lower rate cannot carry speech, so it is only a level meter. */
  private static final int MIN_VOICE_RATE = 4000;

  private static final Set<String> MIXERS =
      Set.of(
          "org.PulseAudio.pavucontrol",
          "org.gnome.VolumeControl",
          "org.mate.VolumeControl",
          "org.kde.kmixd");

  private final PulseWatch watch;

  public CallWatch(Consumer<Boolean> inCall) {
    watch = new PulseWatch(new Search(inCall));
  }

  @Override
  public void close() {
    watch.close();
  }

  private static boolean hearsAVoice(PulseRecorder recorder) {
    return !(recorder.fromMonitor()
        || recorder.internal()
        || recorder.peaksOnly()
        || recorder.corked()
        || recorder.rate() < MIN_VOICE_RATE
        || MIXERS.contains(recorder.applicationId()));
  }

  /** Lists the recorders at the start, and again whenever one has changed. */
  private static final class Search implements PulseWatch.Follower {
    private final Consumer<Boolean> found;
    private boolean before;

    Search(Consumer<Boolean> found) {
      this.found = found;
    }

    @Override
    public void begin(PulseConnection connection) throws IOException {
      connection.watchRecorders();
      look(connection);
    }

    @Override
    public boolean step(PulseConnection connection) throws IOException {
      boolean changed = connection.recordersChanged();
      if (changed) {
        look(connection);
      }
      return changed;
    }

    @Override
    public void end() {
      before = false;
      found.accept(false);
    }

    private void look(PulseConnection connection) throws IOException {
      boolean now = PulseRecorder.all(connection).stream().anyMatch(CallWatch::hearsAVoice);
      if (now != before) {
        before = now;
        found.accept(now);
      }
    }
  }
}
