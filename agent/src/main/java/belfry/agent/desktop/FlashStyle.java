package belfry.agent.desktop;

import belfry.common.Failure;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;

/** A flash's colour, as 0xRRGGBB, and its length. */
public record FlashStyle(int rgb, int millis) {
  /** Amber shows against light and dark alike. */
  public static final FlashStyle DEFAULT = new FlashStyle(0xffb000, 150);

  private static final Map<String, Integer> COLOURS =
      Map.ofEntries(
          Map.entry("amber", DEFAULT.rgb()),
          Map.entry("red", 0xff0000),
          Map.entry("green", 0x00ff00),
          Map.entry("blue", 0x0000ff),
          Map.entry("yellow", 0xffff00),
          Map.entry("cyan", 0x00ffff),
          Map.entry("magenta", 0xff00ff),
          Map.entry("white", 0xffffff),
          Map.entry("black", 0));

  public static int parseColour(String text) {
    Integer named = COLOURS.get(text.toLowerCase(Locale.ROOT));
    if (named == null && !text.matches("#?\\p{XDigit}{6}")) {
      throw Failure.usage(
          "expected #RRGGBB, or one of " + String.join(", ", new TreeSet<>(COLOURS.keySet())));
    }
    return named == null ? Integer.parseInt(text.replace("#", ""), 16) : named;
  }
}
