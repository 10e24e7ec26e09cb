package belfry.soundd.esd;

import static java.util.Objects.requireNonNull;

import belfry.soundd.mix.Clip;
import belfry.soundd.mix.ClipTrack;
import belfry.soundd.mix.Track;
import belfry.soundd.mix.Voice;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.net.ProtocolException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What all of one server's clients share: the streams, the samples, which outlive their clients,
 * and standby. It has a lock, since each client has a thread that needs its answer at once.
 */
final class EsdSounds {
  static final int MAX_SAMPLES = 512;
  static final long MAX_SAMPLE_BYTES = 32 << 20;

  /** The way into the mix. */
  interface Mix {
    @Nullable Voice play(String name, Track track, float left, float right);

    float masterGain();
  }

  /** A stream or a sample, as the "all info" request describes it. */
  record Listing(int id, String name, int rate, int left, int right, int format, int bytes) {}

  private final Mix mix;

  @GuardedBy("this")
  private final Map<Integer, EsdSound> sources = new LinkedHashMap<>();

  @GuardedBy("this")
  private int lastId;

  @GuardedBy("this")
  private boolean standby;

  EsdSounds(Mix mix) {
    this.mix = mix;
  }

  synchronized EsdSound addStream(String name, PcmFormat format) {
    return add(name, format, 0);
  }

  /** Sets aside room for a sample before any of it is read. */
  synchronized EsdSound addSample(String name, PcmFormat format, int bytes)
      throws ProtocolException {
    if (bytes <= 0) {
      throw new ProtocolException("a sample cannot have " + bytes + " bytes");
    }
    List<EsdSound> samples = sources.values().stream().filter(EsdSound::isSample).toList();
    long cachedBytes =
        samples.stream().mapToLong(sample -> sample.format.clipBytes(sample.bytes)).sum();
    if (samples.size() >= MAX_SAMPLES || cachedBytes + format.clipBytes(bytes) > MAX_SAMPLE_BYTES) {
      throw new ProtocolException(
          "the sample cache is limited to "
              + MAX_SAMPLES
              + " samples and "
              + (MAX_SAMPLE_BYTES >> 20)
              + " MiB");
    }
    return add(name, format, bytes);
  }

  synchronized void complete(EsdSound sample, Clip clip) {
    sample.clip = clip;
  }

  /** Forgets a stream or a sample. Whatever is sounding plays to its end. */
  synchronized void remove(EsdSound source) {
    source.loops.forEach(ClipTrack::stopLooping);
    sources.remove(source.id);
  }

  synchronized void freeSample(int id) {
    sample(id).ifPresent(this::remove);
  }

  /** The newest sample of that name, or -1. */
  synchronized int sampleId(String name) {
    return sources.values().stream()
        .filter(source -> source.clip != null && source.name.equals(name))
        .mapToInt(source -> source.id)
        .max()
        .orElse(-1);
  }

  synchronized void playSample(int id, boolean loop) {
    sample(id)
        .ifPresent(
            sample -> {
              ClipTrack track = new ClipTrack(requireNonNull(sample.clip), loop);
              if (play(sample, track) != null && loop) {
                sample.loops.add(track);
              }
            });
  }

  synchronized void stopLooping(int id) {
    sample(id).ifPresent(sample -> sample.loops.forEach(ClipTrack::stopLooping));
  }

  /** Plays the track, or returns null if it may not sound now. */
  synchronized @Nullable Voice play(EsdSound source, Track track) {
    source.forgetEndedVoices();
    if (standby) {
      return null;
    }
    float left = (float) source.left / EsdSound.UNITY;
    float right = (float) source.right / EsdSound.UNITY;
    Voice voice = mix.play(source.name, track, left, right);
    if (voice != null) {
      source.voices.add(voice);
    }
    return voice;
  }

  /** Returns false if there is no such stream or sample. */
  synchronized boolean pan(int id, boolean sample, int left, int right) {
    EsdSound source = sources.get(id);
    if (source == null || source.isSample() != sample) {
      return false;
    }
    source.left = Math.max(0, Math.min(EsdSound.UNITY, left));
    source.right = Math.max(0, Math.min(EsdSound.UNITY, right));
    float scale = mix.masterGain() / EsdSound.UNITY;
    source.voices.forEach(voice -> voice.setGains(source.left * scale, source.right * scale));
    return true;
  }

  /** Standby silences EsounD's sounds only; bells go on. */
  synchronized void setStandby(boolean on) {
    standby = on;
    if (on) {
      sources
          .values()
          .forEach(source -> source.voices.forEach(voice -> voice.cutAt(System.nanoTime())));
    }
  }

  synchronized boolean isOnStandby() {
    return standby;
  }

  synchronized List<Listing> players() {
    return list(source -> !source.isSample() || source.isSounding());
  }

  synchronized List<Listing> samples() {
    return list(source -> source.clip != null);
  }

  @GuardedBy("this")
  private List<Listing> list(Predicate<EsdSound> wanted) {
    return sources.values().stream()
        .filter(wanted)
        .map(
            source ->
                new Listing(
                    source.id,
                    source.name,
                    source.format.rate(),
                    source.left,
                    source.right,
                    source.format.word(),
                    source.bytes))
        .toList();
  }

  @GuardedBy("this")
  private Optional<EsdSound> sample(int id) {
    return Optional.ofNullable(sources.get(id)).filter(source -> source.clip != null);
  }

  @GuardedBy("this")
  private EsdSound add(String name, PcmFormat format, int bytes) {
    EsdSound source = new EsdSound(++lastId, name, format, bytes);
    sources.put(source.id, source);
    return source;
  }
}
