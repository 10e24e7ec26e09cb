package belfry.soundd.sounds;

import belfry.common.bell.Kind;
import belfry.soundd.mix.Clip;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Sets the levels of the theme's and the built-in sounds, whether they play by default or were
 * assigned.
 *
 * <p>A theme's author meant its error sound for a dialog that the user is looking at, and often
 * made it faint. Here it must call them back. So failed and attention are turned up until they are
 * as loud as done, and where that would clip, done is turned down by the rest. A plain bell, or a
 * sound that is assigned for success, is turned up to the level of the usual done.
 */
final class KindBalance {
  /**
   * Bad news is made two decibels louder than done. Ears and speakers differ, and it must never
   * seem the quieter.
   */
  private static final double MARGIN = 1.26;

  /** A file with a lower peak is meant as silence, and turning it up would only play its hiss. */
  private static final double SILENT_PEAK = 0.001;

  private record Measured(String key, Shaping shaping) {}

  private final Theme theme;
  private final Map<Measured, Loudness> measured = new ConcurrentHashMap<>();

  KindBalance(Theme theme) {
    this.theme = theme;
  }

  /** The usual sounds for a kind, best first. The last cannot fail to load. This reads no file. */
  List<Sound> choices(Kind kind, Map<Kind, Sound> assigned) {
    List<Sound> choices = new ArrayList<>();
    theme
        .forKind(kind)
        .ifPresent(sound -> choices.add(new Sound.Balanced(sound, kind, assigned, this)));
    choices.add(new Sound.Balanced(Chimes.of(kind), kind, assigned, this));
    return choices;
  }

  /** A theme with no sound for done gives no level to match, so there a bell keeps its own. */
  Sound forPlainBell(Sound sound) {
    return theme.forKind(Kind.DONE).isEmpty()
        ? sound
        : new Sound.Balanced(sound, Kind.NONE, Map.of(), this);
  }

  /**
   * Brings the clip to its level. The first call may have to decode the other kinds' files, to
   * measure them.
   */
  Clip balanced(Clip clip, Kind kind, Map<Kind, Sound> assigned, Shaping shaping) {
    Loudness own = Loudness.of(clip);
    Loudness usualDone = loudness(Kind.DONE, Map.of(), shaping);
    double gain =
        switch (kind) {
          case NONE -> raised(own, gainToReach(own, usualDone));
          case DONE -> gainOfDone(own, assigned, shaping);
          case FAILED, ATTENTION -> {
            Loudness done = loudness(Kind.DONE, assigned, shaping);
            double toReachDone = gainToReach(own, done) * gainOfDone(done, assigned, shaping);
            yield raised(own, MARGIN * Math.max(toReachDone, gainToReach(own, usualDone)));
          }
        };
    return gain == 1 ? clip : clip.from(0, (float) gain);
  }

  private double gainOfDone(Loudness done, Map<Kind, Sound> assigned, Shaping shaping) {
    double wanted = raised(done, gainToReach(done, loudness(Kind.DONE, Map.of(), shaping)));
    double belowFailed = mostBelow(loudness(Kind.FAILED, assigned, shaping), done);
    double belowAttention = mostBelow(loudness(Kind.ATTENTION, assigned, shaping), done);
    return Math.min(wanted, Math.min(belowFailed, belowAttention));
  }

  /** The highest gain of done at which the alert can still be louder, without clipping. */
  private static double mostBelow(Loudness alert, Loudness done) {
    return headroom(alert) / (MARGIN * gainToReach(alert, done));
  }

  /** It is 0 if either is silent, since then there is nothing to match. */
  private static double gainToReach(Loudness sound, Loudness other) {
    return sound.peak() < SILENT_PEAK || other.peak() < SILENT_PEAK ? 0 : sound.gainToReach(other);
  }

  /** The gain nearest to {@code wanted} that neither clips the sound nor turns it down. */
  private static double raised(Loudness sound, double wanted) {
    return Math.max(1, Math.min(wanted, headroom(sound)));
  }

  private static double headroom(Loudness sound) {
    return Math.max(1, Loudness.CEILING / sound.peak());
  }

  /** How loud a kind's sound is before it is balanced. */
  private Loudness loudness(Kind kind, Map<Kind, Sound> assigned, Shaping shaping) {
    Sound sound = assigned.getOrDefault(kind, theme.forKind(kind).orElseGet(() -> Chimes.of(kind)));
    return measured.computeIfAbsent(
        new Measured(sound.key(), shaping), unused -> Loudness.of(playable(sound, kind, shaping)));
  }

  private static Clip playable(Sound sound, Kind kind, Shaping shaping) {
    try {
      return sound.load(shaping);
    } catch (IOException toldWhenItsKindRings) {
      return Chimes.clip(kind);
    }
  }
}
