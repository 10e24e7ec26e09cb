package belfry.bellctl.setup;

import belfry.bellctl.client.ReportRow;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * One change in setup's plan.
 *
 * @param isExtra whether it comes from {@link Integrations#extras}
 * @param obstacle why setup cannot make it, if it cannot
 */
record Offer(Integration program, Need need, boolean isExtra, Optional<String> obstacle) {
  static Offer check(Integration program, Need need, boolean isExtra) {
    return new Offer(program, need, isExtra, need.obstacle());
  }

  Offer stoppedBy(LeftAlone cause) {
    return new Offer(program, need, isExtra, Optional.of(cause.reason()));
  }

  /** What stays the same in an offer from one reading of the files to the next. */
  record Identity(String program, Path file, String purpose, Class<? extends Addition> kind) {}

  Identity identity() {
    return new Identity(program.name(), need.file(), need.purpose(), need.addition().getClass());
  }

  /** The file, the purpose, and those lines. It has no keys for --json. */
  ReportRow describe(List<String> lines) {
    ReportRow row = new ReportRow().say(heading());
    lines.forEach(line -> row.say("  + " + line));
    return row;
  }

  /** What --json says became of it. It has no words. */
  ReportRow result(String result) {
    return FileRows.of(program.name(), need.file())
        .with("lines", need.addition().lines())
        .with("result", result);
  }

  /** Says why it was not made, and what the user can do. */
  ReportRow refusal() {
    String reason = obstacle.orElseThrow();
    ReportRow row = result("left").with("reason", reason);
    if (need.addition() instanceof Advice advice && !advice.isAboutTheFile()) {
      return row.with("file", "").say(program.name() + ": " + reason + ".").say("");
    }
    row.say(heading()).say("  Left alone, since " + reason + leadIntoLines());
    need.addition().lines().forEach(line -> row.say("    " + line));
    return row.say("");
  }

  private String heading() {
    return FileRows.title(program.name(), need.file()) + ", to " + need.purpose();
  }

  /** The reason of an {@link Advice} already says what to do with its lines. */
  private String leadIntoLines() {
    if (need.addition() instanceof Advice advice) {
      return advice.lines().isEmpty() ? "." : ":";
    }
    return ". Add this yourself:";
  }
}
