package belfry.bellctl.doctor;

import belfry.bellctl.client.ReportRow;
import belfry.v1.Finding;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * What the doctor has found. Each result is printed at once, since some checks take seconds. A link
 * is one step of a bell's way, and its name is the key {@code link} in the JSON.
 */
public final class Diagnosis {
  /** A broken link. */
  public record Fault(String link, Finding finding) {
    public ReportRow row() {
      return new ReportRow()
          .with("link", link)
          .with("ok", false)
          .with("detail", finding.getProblem())
          .with("remedy", finding.getRemedy())
          .say("FAIL  " + finding.getProblem())
          .say("      run: " + finding.getRemedy());
    }
  }

  private final Consumer<ReportRow> passes;
  private final Consumer<ReportRow> mentions;
  private final Consumer<Fault> faults;
  private final Set<String> brokenLinks = new HashSet<>();

  public Diagnosis(Consumer<ReportRow> report) {
    this(report, report, fault -> report.accept(fault.row()));
  }

  /** {@code mentions} gets the notes and the limits. */
  public Diagnosis(
      Consumer<ReportRow> passes, Consumer<ReportRow> mentions, Consumer<Fault> faults) {
    this.passes = passes;
    this.mentions = mentions;
    this.faults = faults;
  }

  boolean isHealthy() {
    return brokenLinks.isEmpty();
  }

  boolean hasFailed(String link) {
    return brokenLinks.contains(link);
  }

  /** Reports each finding as a fault, or {@code allWell} if there is none. */
  void conclude(String link, List<Finding> findings, String allWell) {
    if (findings.isEmpty()) {
      pass(link, allWell);
    }
    findings.forEach(finding -> fail(link, finding));
  }

  /** Only for what was checked, and works. */
  void pass(String link, String detail) {
    passes.accept(
        new ReportRow()
            .with("link", link)
            .with("ok", true)
            .with("detail", detail)
            .say("ok    " + detail));
  }

  /**
   * For what could not be checked, or may cost a bell and yet be as the user wants it. It leaves
   * the exit status alone.
   */
  void note(String link, String detail) {
    mention(link, "note", "NOTE  ", detail);
  }

  /** For something that cannot work here and has no cure. It leaves the exit status alone. */
  void limit(String link, String detail) {
    mention(link, "limit", "LIMIT ", detail);
  }

  private void mention(String link, String key, String mark, String detail) {
    mentions.accept(
        new ReportRow()
            .with("link", link)
            .with("ok", false)
            .with(key, true)
            .with("detail", detail)
            .with("remedy", "")
            .say(mark + detail));
  }

  void fail(String link, Finding finding) {
    brokenLinks.add(link);
    faults.accept(new Fault(link, finding));
  }
}
