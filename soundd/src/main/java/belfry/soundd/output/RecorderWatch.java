package belfry.soundd.output;

import belfry.common.pulse.PulseConnection;
import belfry.common.pulse.PulseRecorder;
import belfry.common.pulse.PulseWatch;
import java.io.IOException;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Tells when a program records from a microphone, or records what is played. */
public final class RecorderWatch implements AutoCloseable {
  /** A recording at a lower rate cannot carry speech, so it is only a level meter. */
  private static final int MIN_VOICE_RATE = 4000;

  private static final Set<String> MIXERS =
      Set.of(
          "org.PulseAudio.pavucontrol",
          "org.gnome.VolumeControl",
          "org.mate.VolumeControl",
          "org.kde.kmixd");

  private final PulseWatch watch;

  private RecorderWatch(Predicate<PulseRecorder> sought, Consumer<Boolean> found) {
    watch = new PulseWatch(new Search(sought, found));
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
    watch.close();
  }

  private static boolean takesSound(PulseRecorder recorder) {
    return !(recorder.peaksOnly()
        || recorder.corked()
        || recorder.rate() < MIN_VOICE_RATE
        || MIXERS.contains(recorder.applicationId()));
  }

  /** Lists the recorders at the start, and again whenever one has changed. */
  private static final class Search implements PulseWatch.Follower {
    private final Predicate<PulseRecorder> sought;
    private final Consumer<Boolean> found;
    private boolean before;

    Search(Predicate<PulseRecorder> sought, Consumer<Boolean> found) {
      this.sought = sought;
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
      boolean now = PulseRecorder.all(connection).stream().anyMatch(sought);
      if (now != before) {
        before = now;
        found.accept(now);
      }
    }
  }
}
