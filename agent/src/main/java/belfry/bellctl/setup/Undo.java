package belfry.bellctl.setup;

import belfry.agent.identify.tmux.TmuxHook;
import belfry.bellctl.client.ReportRow;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Takes back what the {@link Receipts} say that setup added, the newest first. */
public final class Undo {
  private final Consumer<ReportRow> report;
  private final Runnable reload;
  private final boolean dryRun;
  private final Receipts receipts = new Receipts();

  /** {@code reload} is run after anything has been removed, to tell the running agents. */
  public Undo(Consumer<ReportRow> report, Runnable reload, boolean dryRun) {
    this.report = report;
    this.reload = reload;
    this.dryRun = dryRun;
  }

  /**
   * Undoes the programs that are named, or all if none is. Returns false if a file had to be left
   * alone.
   */
  public boolean run(List<String> names) {
    List<Path> leftAlone = new ArrayList<>();
    boolean foundAny = false;
    for (Receipt receipt : receipts.newestFirst()) {
      boolean wanted = names.isEmpty() || names.contains(receipt.program());
      // A file that is left alone keeps all its receipts, and so do the directories that were made
      // for it. The next undo can then remove them too.
      boolean mustWait = leftAlone.stream().anyMatch(file -> file.startsWith(receipt.path()));
      if (!wanted || mustWait) {
        continue;
      }
      try {
        foundAny |= undo(receipt);
      } catch (LeftAlone e) {
        leftAlone.add(receipt.path());
        String words = "left alone, since " + e.reason() + "; mend that, and undo again";
        report.accept(row(receipt, "left", words).with("reason", e.reason()));
      }
    }
    if (foundAny && !dryRun) {
      reload.run();
    }
    if (!foundAny && leftAlone.isEmpty()) {
      report.accept(new ReportRow().say("There is nothing of setup's to remove."));
    }
    return leftAlone.isEmpty();
  }

  /** Returns whether the file still held any of the addition. */
  private boolean undo(Receipt receipt) throws LeftAlone {
    boolean found = receipt.undo(dryRun);
    if (dryRun) {
      if (found) {
        report.accept(row(receipt, "shown", "would remove what setup added"));
      }
      return found;
    }
    if (found) {
      report.accept(row(receipt, "removed", "removed what setup added"));
    }
    receipts.forget(receipt);
    if (receipt.program().equals(TmuxSettings.NAME)) {
      TmuxHook.unsetOnRunningServers();
    }
    return found;
  }

  private static ReportRow row(Receipt receipt, String result, String words) {
    return FileRows.of(receipt.program(), receipt.path())
        .with("result", result)
        .say(FileRows.title(receipt.program(), receipt.path()) + ": " + words);
  }
}
