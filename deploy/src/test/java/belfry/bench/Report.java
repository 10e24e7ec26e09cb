package belfry.bench;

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

  static void atMost(String what, double value, double limit, String unit) {
    line(
        "%-6s %-58s %8.2f %s (target %.2f)",
        value <= limit ? "met" : "MISSED", what, value, unit, limit);
  }
}
