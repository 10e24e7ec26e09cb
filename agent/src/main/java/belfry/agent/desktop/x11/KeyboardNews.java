package belfry.agent.desktop.x11;

import belfry.agent.xcb.Xkb;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts an AccessX bell into words, for speech or a notification. */
final class KeyboardNews {
  /** The usual meaning of each modifier's bit. */
  private static final List<String> MODIFIERS =
      List.of("Shift", "Caps Lock", "Control", "Alt", "Num Lock", "Mod3", "Super", "AltGr");

  private static final int CAPS_LOCK = 1 << 1;
  private static final int NUM_LOCK = 1 << 4;

  private KeyboardNews() {}

  /** Returns an empty string for the clicks of slow keys, since those come with every key. */
  static String of(String bellName, Supplier<Xkb.Modifiers> state) {
    return switch (bellName) {
      case "AX_StickyLatch" -> names(state.get().latched()) + " latched";
      case "AX_StickyLock" -> names(state.get().locked() & ~(CAPS_LOCK | NUM_LOCK)) + " locked";
      case "AX_StickyUnlock" -> "Key released";
      case "AX_IndicatorOn", "AX_IndicatorOff", "AX_IndicatorChange" -> {
        int locked = state.get().locked();
        yield "Caps Lock "
            + ((locked & CAPS_LOCK) == 0 ? "off" : "on")
            + ", Num Lock "
            + ((locked & NUM_LOCK) == 0 ? "off" : "on");
      }
      case "AX_FeatureOn" -> "A keyboard aid is on";
      case "AX_FeatureOff" -> "A keyboard aid is off";
      case "AX_FeatureChange" -> "The keyboard aids have changed";
      case "AX_SlowKeysWarning" -> "Keep holding Shift to switch slow keys";
      default -> "";
    };
  }

  private static String names(int bits) {
    return bits == 0
        ? "Key"
        : IntStream.range(0, MODIFIERS.size())
            .filter(bit -> (bits >> bit & 1) != 0)
            .mapToObj(MODIFIERS::get)
            .collect(Collectors.joining(" and "));
  }
}
