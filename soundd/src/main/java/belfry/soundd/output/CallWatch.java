package belfry.soundd.output;

import belfry.common.Text;
import belfry.common.pulse.PulseConnection;
import belfry.common.pulse.PulseRecorder;
import belfry.common.pulse.PulseWatch;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Tells which programs record from a microphone. */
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

  /** {@code recording} gets the programs' names whenever they change. */
  public CallWatch(Consumer<List<String>> recording) {
    watch = new PulseWatch(new Search(recording));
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

  /** A client chooses its own name, which must be fit for a command and a line of soundd.conf. */
  private static String asWord(String program) {
    return program.isEmpty() ? "unknown" : Text.cut(program).replaceAll("[^A-Za-z0-9._+-]", "_");
  }

  /** Lists the recorders at the start, and again whenever one has changed. */
  private static final class Search implements PulseWatch.Follower {
    private final Consumer<List<String>> found;
    private List<String> before = List.of();

    Search(Consumer<List<String>> found) {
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
      before = List.of();
      found.accept(before);
    }

    private void look(PulseConnection connection) throws IOException {
      List<String> now =
          PulseRecorder.all(connection).stream()
              .filter(CallWatch::hearsAVoice)
              .map(recorder -> asWord(recorder.program()))
              .distinct()
              .toList();
      if (!now.equals(before)) {
        before = now;
        found.accept(now);
      }
    }
  }
}
