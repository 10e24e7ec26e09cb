package belfry.soundd.esd;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.soundd.mix.Clip;
import belfry.soundd.mix.StreamTrack;
import belfry.soundd.mix.Voice;
import belfry.soundd.sounds.decode.Converter;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Passes one client's stream to the mix, holding the client to real time whether it sounds or not.
 */
final class StreamPlayer implements Converter.Sink {
  private static final long RETRY_NANOS = MILLISECONDS.toNanos(500);
  private static final long FULL_NANOS = MILLISECONDS.toNanos(10);

  private final EsdSounds sounds;
  private final EsdSound source;
  private final LongConsumer sleep;
  private StreamTrack track = new StreamTrack();
  private @Nullable Voice voice;
  private long nextTry = System.nanoTime();

  StreamPlayer(EsdSounds sounds, EsdSound source, LongConsumer sleep) {
    this.sounds = sounds;
    this.source = source;
    this.sleep = sleep;
  }

  @Override
  public void take(short[] samples, int count) {
    int channels = source.format.channels();
    int frames = count / channels;
    for (int done = 0; done < frames; ) {
      if (!hasVoice()) {
        sleep.accept(Clip.nanos(frames - done));
        return;
      }
      done += track.supply(samples, channels, done, frames);
      if (done < frames) {
        sleep.accept(FULL_NANOS);
      }
    }
  }

  void finish() {
    track.finish();
  }

  /**
   * A voice ends when the client pauses, on standby, or to make room for another. The stream then
   * asks for a new one, at most twice a second.
   */
  private boolean hasVoice() {
    if ((voice == null || voice.isOver()) && System.nanoTime() - nextTry >= 0) {
      nextTry = System.nanoTime() + RETRY_NANOS;
      track = new StreamTrack();
      voice = sounds.play(source, track);
    }
    return voice != null && !voice.isOver();
  }
}
