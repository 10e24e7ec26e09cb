package belfry.soundd.sounds;

import belfry.common.bell.Kind;
import belfry.soundd.mix.Clip;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The sounds for the kinds where the user has chosen none: the theme's, else the built-in ones.
 *
 * <p>A theme's author meant its error sound for a dialog that the user is looking at, and often
 * made it faint. Here it must call them back. So failed and attention are turned up until they are
 * as loud as done, and where that would clip, done is turned down by the rest.
 */
final class KindBalance {
  /**
   * Bad news is made two decibels louder than done. Ears and speakers differ, and it must never
   * seem the quieter.
   */
  private static final double MARGIN = 1.26;

  /** A file with a lower peak is meant as silence, and turning it up would only play its hiss. */
  private static final double SILENT_PEAK = 0.001;

  private record Measured(Kind kind, Shaping shaping) {}

  private final Theme theme;
  private final Map<Measured, Loudness> measured = new ConcurrentHashMap<>();

  KindBalance(Theme theme) {
    this.theme = theme;
  }

  /** The sounds for that kind, best first. The last one cannot fail to load. This reads no file. */
  List<Sound> choices(Kind kind) {
    List<Sound> choices = new ArrayList<>();
    theme.forKind(kind).ifPresent(sound -> choices.add(new Sound.Balanced(sound, kind, this)));
    choices.add(new Sound.Balanced(Chimes.of(kind), kind, this));
    return choices;
  }

  /**
   * Brings the clip to its level. The first call may have to decode the other kinds' files, to
   * measure them.
   */
  Clip balanced(Clip clip, Kind kind, Shaping shaping) {
    Loudness own = Loudness.of(clip);
    measured.putIfAbsent(new Measured(kind, shaping), own);
    Loudness done = loudness(Kind.DONE, shaping);
    double gain;
    if (kind == Kind.DONE) {
      double belowFailed = gainOfDone(loudness(Kind.FAILED, shaping), done);
      double belowAttention = gainOfDone(loudness(Kind.ATTENTION, shaping), done);
      gain = Math.min(belowFailed, belowAttention);
    } else {
      gain = Math.max(1, Math.min(wanted(own, done), headroom(own)));
    }
    return gain == 1 ? clip : clip.from(0, (float) gain);
  }

  private static double gainOfDone(Loudness alert, Loudness done) {
    return Math.min(1, headroom(alert) / wanted(alert, done));
  }

  private static double wanted(Loudness alert, Loudness done) {
    return alert.peak() < SILENT_PEAK || done.peak() < SILENT_PEAK
        ? 1
        : MARGIN * alert.gainToReach(done);
  }

  private static double headroom(Loudness alert) {
    return Math.max(1, Loudness.CEILING / alert.peak());
  }

  private Loudness loudness(Kind kind, Shaping shaping) {
    return measured.computeIfAbsent(
        new Measured(kind, shaping), unused -> Loudness.of(playable(kind, shaping)));
  }

  private Clip playable(Kind kind, Shaping shaping) {
    try {
      return theme.forKind(kind).orElseGet(() -> Chimes.of(kind)).load(shaping);
    } catch (IOException toldWhenItsKindRings) {
      return Chimes.clip(kind);
    }
  }
}
