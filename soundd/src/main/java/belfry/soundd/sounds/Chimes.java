package belfry.soundd.sounds;

import belfry.common.bell.Kind;
import belfry.soundd.mix.Clip;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The built-in sounds: one for a plain bell, and one for each kind. */
final class Chimes {
  private static final int NOTE_MILLIS = 220;

  private Chimes() {}

  /** The built-in sounds, by the names that users call them. */
  static Map<String, Sound.Generated> named() {
    Map<String, Sound.Generated> named = new LinkedHashMap<>();
    for (Kind kind : Kind.values()) {
      named.put(kind == Kind.NONE ? "bell" : kind.word(), of(kind));
    }
    return named;
  }

  static Optional<Sound.Generated> named(String name) {
    return Optional.ofNullable(named().get(name.toLowerCase(Locale.ROOT)));
  }

  static String nameOf(Sound builtIn) {
    return named().entrySet().stream()
        .filter(named -> named.getValue().key().equals(builtIn.key()))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElseThrow();
  }

  static Sound.Generated of(Kind kind) {
    return new Sound.Generated(("built-in " + kind.word()).strip(), () -> clip(kind));
  }

  /** Done rises, failed is low and slow and falls, and attention is three quick high knocks. */
  static Clip clip(Kind kind) {
    return switch (kind) {
      case NONE -> strike(Timbre.BELL, 0, 0.35, 880);
      case DONE -> strike(Timbre.BELL, 90, 0.3, 659.25, 987.77);
      case FAILED -> strike(Timbre.GONG, 160, 0.42, 311.13, 233.08, 196);
      case ATTENTION -> strike(Timbre.WOOD, 110, 0.35, 1567.98, 1567.98, 1567.98);
    };
  }

  private static Clip strike(Timbre timbre, int stepMillis, double level, double... hertz) {
    return Phrase.even(timbre, stepMillis, NOTE_MILLIS, hertz).clip(level, Loudness.CEILING);
  }
}
