package belfry.soundd.esd;

import static java.util.Objects.requireNonNull;

import belfry.soundd.mix.Clip;
import belfry.soundd.mix.ClipTrack;
import belfry.soundd.mix.Track;
import belfry.soundd.mix.Voice;
import java.net.ProtocolException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What all of one server's clients share: streams, samples, which outlive their clients, and
 * standby.
 */
final class Stage {
  static final int MAX_SAMPLES = 512;
  static final long MAX_SAMPLE_BYTES = 32 << 20;

  /** The way into the mix. */
  interface Desk {
    @Nullable Voice play(String name, Track track, float left, float right);

    float masterGain();
  }

  /** A source as "all info" tells of it. */
  record Listing(int id, String name, int rate, int left, int right, int format, int bytes) {}

  private final Desk desk;
  private final Map<Integer, Source> sources = new LinkedHashMap<>();
  private int lastId;
  private boolean standby;

  Stage(Desk desk) {
    this.desk = desk;
  }

  synchronized Source addStream(String name, PcmFormat format) {
    return add(name, format, 0);
  }

  /** Sets aside room for a sample before any of it is read. */
  synchronized Source addSample(String name, PcmFormat format, int bytes) throws ProtocolException {
    if (bytes <= 0) {
      throw new ProtocolException("a sample cannot have " + bytes + " bytes");
    }
    List<Source> samples = sources.values().stream().filter(Source::isSample).toList();
    if (samples.size() >= MAX_SAMPLES
        || format.clipBytes(bytes)
                + samples.stream().mapToLong(sample -> sample.format.clipBytes(sample.bytes)).sum()
            > MAX_SAMPLE_BYTES) {
      throw new ProtocolException(
          "the sample cache is limited to "
              + MAX_SAMPLES
              + " samples and "
              + (MAX_SAMPLE_BYTES >> 20)
              + " MiB");
    }
    return add(name, format, bytes);
  }

  synchronized void complete(Source sample, Clip clip) {
    sample.clip = clip;
  }

  /** Whatever is sounding plays to its end. */
  synchronized void remove(Source source) {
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

  /** Null if it may not sound now. */
  synchronized @Nullable Voice play(Source source, Track track) {
    source.isSounding();
    Voice voice =
        standby
            ? null
            : desk.play(
                source.name,
                track,
                (float) source.left / Source.UNITY,
                (float) source.right / Source.UNITY);
    if (voice != null) {
      source.voices.add(voice);
    }
    return voice;
  }

  /** Returns false if there is no such stream or sample. */
  synchronized boolean pan(int id, boolean sample, int left, int right) {
    Source source = sources.get(id);
    if (source == null || source.isSample() != sample) {
      return false;
    }
    source.left = Math.max(0, Math.min(Source.UNITY, left));
    source.right = Math.max(0, Math.min(Source.UNITY, right));
    float scale = desk.masterGain() / Source.UNITY;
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

  private List<Listing> list(Predicate<Source> wanted) {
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

  private Optional<Source> sample(int id) {
    return Optional.ofNullable(sources.get(id)).filter(source -> source.clip != null);
  }

  private Source add(String name, PcmFormat format, int bytes) {
    Source source = new Source(++lastId, name, format, bytes);
    sources.put(source.id, source);
    return source;
  }
}
