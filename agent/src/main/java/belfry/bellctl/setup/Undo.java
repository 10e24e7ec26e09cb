package belfry.bellctl.setup;

import belfry.bellctl.client.ReportRow;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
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
    return (dryRun || receipts.isEmpty())
        ? takeBack(names)
        : SetupLock.holding(() -> takeBack(names));
  }

  /** The same, for a caller that holds the lock. */
  boolean takeBack(List<String> names) {
    List<Path> leftAlone = new ArrayList<>();
    // A file that several runs have changed is named once.
    Set<String> reported = new HashSet<>();
    for (Receipt receipt : receipts.newestFirst()) {
      boolean wanted = names.isEmpty() || names.contains(receipt.program());
      // A file that is left alone keeps all its receipts, for the next undo.
      if (!wanted || receipt.isMade() || leftAlone.contains(receipt.path())) {
        continue;
      }
      try {
        if (undo(receipt) && reported.add(title(receipt))) {
          report.accept(removal(receipt));
        }
      } catch (LeftAlone e) {
        leftAlone.add(receipt.path());
        String words = "left alone, since " + e.reason() + "; mend that, and undo again";
        report.accept(row(receipt, "left", words).with("reason", e.reason()));
      }
    }
    if (!dryRun) {
      deleteWhatWasMade();
    }
    if (!reported.isEmpty() && !dryRun) {
      reload.run();
    }
    if (reported.isEmpty() && leftAlone.isEmpty()) {
      report.accept(new ReportRow().say("There is nothing of setup's to remove."));
    }
    return leftAlone.isEmpty();
  }

  /** Returns whether the file still held any of the addition. */
  private boolean undo(Receipt receipt) throws LeftAlone {
    boolean found = receipt.undo(dryRun, receipts.made(receipt.path()));
    if (!dryRun) {
      if (receipt.program().equals(TmuxSettings.NAME)) {
        TmuxSettings.takeFromRunningServers(receipt.details());
      }
      receipts.forget(receipt);
    }
    return found;
  }

  /** A new file or directory goes with the last addition in it, whichever program's that is. */
  private void deleteWhatWasMade() {
    List<Receipt> all = receipts.newestFirst();
    List<Path> inUse = all.stream().filter(each -> !each.isMade()).map(Receipt::path).toList();
    for (Receipt receipt : all) {
      if (receipt.isMade() && inUse.stream().noneMatch(file -> file.startsWith(receipt.path()))) {
        receipt.deleteIfEmpty();
        receipts.forget(receipt);
      }
    }
  }

  private ReportRow removal(Receipt receipt) {
    boolean isFile = receipt.setting().isEmpty();
    return dryRun
        ? row(receipt, "shown", isFile ? "would remove what setup added" : "would be set back")
        : row(receipt, "removed", isFile ? "removed what setup added" : "set back");
  }

  private static String title(Receipt receipt) {
    return receipt.setting().isEmpty()
        ? FileRows.title(receipt.program(), receipt.path())
        : receipt.program() + ": " + receipt.setting();
  }

  private static ReportRow row(Receipt receipt, String result, String words) {
    ReportRow row = FileRows.of(receipt.program(), receipt.path()).with("result", result);
    if (!receipt.setting().isEmpty()) {
      row.with("setting", receipt.setting());
    }
    return row.say(title(receipt) + ": " + words);
  }
}
