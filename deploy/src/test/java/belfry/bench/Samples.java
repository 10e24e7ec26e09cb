package belfry.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Measurements in milliseconds. */
final class Samples {
  private final List<Double> values = new ArrayList<>();
  private int missed;

  void add(double millis) {
    values.add(millis);
  }

  void addNanos(long nanos) {
    add(nanos / 1e6);
  }

  void miss() {
    missed++;
  }

  int missed() {
    return missed;
  }

  /** The mean of the middle 80%, which does not jump between two groups as a median does. */
  double middleMean() {
    return values.stream()
        .sorted()
        .skip(values.size() / 10)
        .limit(values.size() - 2L * (values.size() / 10))
        .mapToDouble(Double::doubleValue)
        .average()
        .orElse(Double.NaN);
  }

  String range() {
    return String.format(Locale.ROOT, "%.2f to %.2f", percentile(0), percentile(100));
  }

  double median() {
    return percentile(50);
  }

  double percentile(int percent) {
    return values.isEmpty()
        ? Double.NaN
        : values.stream()
            .sorted()
            .toList()
            .get(Math.min(values.size() - 1, values.size() * percent / 100));
  }
}
