package belfry.bellctl.setup;

import belfry.agent.identify.tmux.TmuxHook;
import belfry.bellctl.client.ReportRow;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Shows the user each change that the programs of {@link Integrations} need, asks, and makes it.
 */
public final class Setup {
  private final Consumer<ReportRow> report;
  private final Predicate<String> agrees;
  private final Undo undo;
  private final boolean dryRun;
  private final Receipts receipts = new Receipts();

  /** {@code agrees} puts a question to the user. A dry run asks nothing and changes nothing. */
  public Setup(Consumer<ReportRow> report, Predicate<String> agrees, Undo undo, boolean dryRun) {
    this.report = report;
    this.agrees = agrees;
    this.undo = undo;
    this.dryRun = dryRun;
  }

  /** Sets up the programs that are named, or every one that is present if none is named. */
  public void run(List<String> names, Desk desk) {
    List<String> moved = undoStale(names);
    List<String> ready = new ArrayList<>();
    List<String> leftToDo = new ArrayList<>();
    for (Integration program : choose(names, moved)) {
      List<Need> needs = program.needs().apply(desk);
      if (needs.isEmpty()) {
        ready.add(program.name());
      }
      boolean changed = false;
      for (Need need : needs) {
        boolean made = offer(program.name(), need);
        changed |= made;
        if (made && !need.addition().afterwards().isEmpty()) {
          leftToDo.add(program.name() + ": " + need.addition().afterwards() + ".");
        }
      }
      if (changed && program.name().equals(TmuxSettings.NAME)) {
        TmuxHook.setOnRunningServers(desk.ring());
      }
      if (changed && !program.afterwards().isEmpty()) {
        leftToDo.add(program.name() + ": " + program.afterwards() + ".");
      }
    }
    if (!ready.isEmpty()) {
      say("Nothing to change for " + String.join(", ", ready) + ".");
    }
    if (dryRun) {
      say("This was a dry run, which changed nothing.");
    }
    leftToDo.forEach(this::say);
  }

  /** A program whose stale lines were just taken out gets new ones, even if it is not found. */
  private static List<Integration> choose(List<String> names, List<String> moved) {
    Predicate<Integration> wanted =
        names.isEmpty()
            ? program -> moved.contains(program.name()) || program.isPresent().getAsBoolean()
            : program -> names.contains(program.name());
    return Integrations.all().stream().filter(wanted).toList();
  }

  /**
   * Offers to take out the lines that name a directory which Belfry has left. Returns the programs
   * whose lines it took out.
   */
  private List<String> undoStale(List<String> names) {
    List<String> stale =
        receipts.stalePrograms().stream()
            .filter(name -> names.isEmpty() || names.contains(name))
            .toList();
    if (stale.isEmpty()) {
      return stale;
    }
    say("Belfry has moved, and its old place is still named for " + String.join(", ", stale) + ".");
    if (dryRun || !agrees.test("Take those lines out, to add new ones?")) {
      return List.of();
    }
    undo.run(stale);
    return stale;
  }

  /** Returns whether the file was changed. */
  private boolean offer(String program, Need need) {
    say(FileRows.title(program, need.file()) + ", to " + need.purpose());
    ReportRow row = FileRows.of(program, need.file()).with("lines", need.addition().lines());
    boolean changed = false;
    try {
      Change change = need.addition().prepare(need);
      need.addition().lines().forEach(line -> say("  + " + line));
      if (dryRun) {
        row.with("result", "shown");
      } else if (agrees.test("Add this?")) {
        change.make(program, receipts);
        changed = true;
        row.with("result", "added");
      } else {
        row.with("result", "declined");
      }
    } catch (LeftAlone e) {
      row.with("result", "left").with("reason", e.reason());
      row.say("  Left alone, since " + e.reason() + leadIntoLines(need.addition()));
      need.addition().lines().forEach(line -> row.say("    " + line));
    }
    report.accept(row.say(""));
    return changed;
  }

  /** The reason of an {@link Advice} already says what to do with its lines. */
  private static String leadIntoLines(Addition addition) {
    if (addition instanceof Advice) {
      return addition.lines().isEmpty() ? "." : ":";
    }
    return ". Add this yourself:";
  }

  private void say(String line) {
    report.accept(new ReportRow().say(line));
  }
}
