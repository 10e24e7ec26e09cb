package belfry.soundd.esd;

import belfry.soundd.mix.Clip;
import belfry.soundd.mix.ClipTrack;
import belfry.soundd.mix.Voice;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stream or a cached sample, with its balance and the voices that play it. */
final class EsdSound {
  /** The volume that changes nothing. */
  static final int UNITY = 256;

  final int id;
  final String name;
  final PcmFormat format;

  /** A sample's length as the client sent it; 0 for a stream. */
  final int bytes;

  // The rest is guarded by the EsdSounds that holds it.
  final List<Voice> voices = new ArrayList<>();
  final List<ClipTrack> loops = new ArrayList<>();
  @Nullable Clip clip;
  int left = UNITY;
  int right = UNITY;

  EsdSound(int id, String name, PcmFormat format, int bytes) {
    this.id = id;
    this.name = name;
    this.format = format;
    this.bytes = bytes;
  }

  boolean isSample() {
    return bytes > 0;
  }

  boolean isSounding() {
    forgetEndedVoices();
    return !voices.isEmpty();
  }

  void forgetEndedVoices() {
    voices.removeIf(Voice::isOver);
    if (voices.isEmpty()) {
      loops.clear();
    }
  }
}
