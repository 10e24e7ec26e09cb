package belfry.bench;

import belfry.rig.Build;
import java.util.Locale;

/** Prints figures, and targets with their verdicts. */
final class Report {
  private Report() {}

  static void heading(String text) {
    System.out.printf("%n== %s%n", text);
  }

  static void line(String format, Object... values) {
    System.out.printf(Locale.ROOT, format + "%n", values);
  }

  /** The last release's figure has no target, and stands beneath ours. */
  static void atMost(Build build, String what, double value, double limit, String unit) {
    if (build == Build.THIS) {
      atMost(what, value, limit, unit);
    } else {
      line("%-6s %-58s %8.2f %s", "", build.label(what), value, unit);
    }
  }

  static void atMost(String what, double value, double limit, String unit) {
    line(
        "%-6s %-58s %8.2f %s (target %.2f)",
        value <= limit ? "met" : "MISSED", what, value, unit, limit);
  }
}
