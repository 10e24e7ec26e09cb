package belfry.bellctl.doctor;

import belfry.bellctl.BellctlRun;
import belfry.bellctl.client.ReportRow;
import java.util.List;

/** Keeps the lines that a {@link Diagnosis} prints. */
final class Transcript {
  private final StringBuilder text = new StringBuilder();

  final Diagnosis diagnosis = new Diagnosis(this::add);

  List<String> lines() {
    return text.toString().lines().toList();
  }

  private void add(ReportRow row) {
    text.append(BellctlRun.words(row));
  }
}
