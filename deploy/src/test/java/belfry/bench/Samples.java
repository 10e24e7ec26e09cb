package belfry.bench;

import java.util.ArrayList;
import java.util.List;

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
