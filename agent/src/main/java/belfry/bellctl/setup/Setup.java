package belfry.bellctl.setup;

import belfry.bellctl.client.ReportRow;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Shows the user a {@link SetupPlan}, asks once, and makes the changes that they agree to. */
public final class Setup {
  /**
   * How a run ended.
   *
   * @param leftToDo each thing that the user must now do, and for which programs
   */
  public record Result(
      boolean wasDeclined, boolean startsAgent, Map<String, Set<String>> leftToDo) {}

  /** Without a purpose beside them, these names mean nothing to a user who did not give them. */
  private static final List<String> NOT_PROGRAMS =
      List.of(OwnSettings.NAME, OwnSettings.NOTIFY, OwnSettings.SPEECH, StartAtLogin.NAME);

  private final Consumer<ReportRow> report;
  private final Undo undo;
  private final List<String> names;
  private final Desk desk;
  private final Receipts receipts = new Receipts();
  private final Map<String, Set<String>> leftToDo = new LinkedHashMap<>();

  /** It sets up the programs that are named, or every one that is present if none is named. */
  public Setup(Consumer<ReportRow> report, Undo undo, List<String> names, Desk desk) {
    this.report = report;
    this.undo = undo;
    this.names = names;
    this.desk = desk;
  }

  /** Shows every line that would be added, and changes nothing. */
  public void dryRun() {
    SetupPlan plan = SetupPlan.read(names, moved(), desk, "");
    if (!plan.moved().isEmpty()) {
      say(Receipts.describeStale(plan.moved()) + ".");
    }
    for (Offer offer : plan.offers()) {
      if (offer.obstacle().isPresent()) {
        report.accept(offer.refusal());
      } else {
        report.accept(offer.describe(offer.need().addition().lines()).say(""));
        report.accept(offer.result("shown"));
      }
    }
    sayWhatIsReady(plan);
    say("This was a dry run, which changed nothing.");
  }

  /**
   * With no {@code questions}, the user has agreed beforehand. The caller starts the agent, and
   * {@code start} says how for the plan; it is empty if none is to be started.
   */
  public Result run(Optional<Questions> questions, String start) {
    SetupPlan plan = SetupPlan.read(names, moved(), desk, start);
    sayWhatIsReady(plan);
    if (!plan.isEmpty()) {
      say("The plan:");
      plan.summary().forEach(this::say);
      say("");
    }
    Consent consent =
        questions.isEmpty() || plan.isEmpty()
            ? Consent.toAll(plan)
            : Consent.ask(plan, questions.get(), report);
    // A user who says no on a fresh account does not even get a lock file.
    int made =
        consent.isEmpty() && receipts.isEmpty()
            ? carryOut(plan, consent)
            : SetupLock.holding(() -> carryOut(plan, consent));
    if (!plan.isEmpty()) {
      say(
          made == 0
              ? "Nothing was changed."
              : "Made " + made + (made == 1 ? " change." : " changes."));
    }
    return new Result(!plan.isEmpty() && consent.isEmpty(), consent.startsAgent(), leftToDo);
  }

  private List<String> moved() {
    return receipts.stalePrograms().stream()
        .filter(name -> names.isEmpty() || names.contains(name))
        .toList();
  }

  /**
   * The files are read again, since another run or the user may have changed them while the
   * question waited. Returns the number of changes that were made.
   */
  private int carryOut(SetupPlan shown, Consent consent) {
    List<String> renewed = consent.renewsMoved() ? shown.moved() : List.of();
    // A move takes out all of a program's hooks, so they go back even if newer events were
    // declined.
    List<Offer.Identity> asked =
        shown.offers().stream()
            .filter(offer -> !SetupPlan.renewsHooks(offer))
            .map(Offer::identity)
            .toList();
    if (!renewed.isEmpty()) {
      undo.takeBack(renewed);
    }
    SetupPlan now = consent.isEmpty() ? shown : SetupPlan.read(names, shown.moved(), desk, "");
    List<String> overtaken =
        now.ready().stream().filter(name -> !shown.ready().contains(name)).toList();
    if (!overtaken.isEmpty()) {
      say("Already set up since the plan was made: " + String.join(", ", overtaken) + ".");
    }
    int made = 0;
    for (Offer offer : now.offers()) {
      if (offer.obstacle().isPresent()) {
        report.accept(offer.refusal());
      } else if (!consent.covers(offer) && !replacesStale(offer, asked, renewed)) {
        report.accept(offer.result("declined"));
      } else if (make(offer)) {
        made++;
      }
    }
    return made;
  }

  /**
   * Whether the offer only puts back what a renewal has just taken out. The plan could not show it,
   * since the old lines were still there. The user's yes to the renewal covers it.
   */
  private static boolean replacesStale(
      Offer offer, List<Offer.Identity> asked, List<String> renewed) {
    return renewed.contains(offer.program().name()) && !asked.contains(offer.identity());
  }

  /** Returns whether the change was made. */
  private boolean make(Offer offer) {
    String program = offer.program().name();
    Addition addition = offer.need().addition();
    try {
      // An earlier offer may have changed the same file since this one was checked.
      addition.prepare(offer.need()).make(program, receipts);
    } catch (LeftAlone e) {
      report.accept(offer.stoppedBy(e).refusal());
      return false;
    }
    if (program.equals(TmuxSettings.NAME)) {
      TmuxSettings.giveToRunningServers(addition.lines(), desk);
    }
    for (String step : List.of(addition.afterwards(), offer.program().afterwards())) {
      if (!step.isEmpty()) {
        leftToDo.computeIfAbsent(step, any -> new LinkedHashSet<>()).add(program);
      }
    }
    report.accept(offer.result("added"));
    return true;
  }

  private void sayWhatIsReady(SetupPlan plan) {
    List<String> ready = new ArrayList<>(plan.ready());
    if (names.isEmpty()) {
      ready.removeAll(NOT_PROGRAMS);
    }
    if (!ready.isEmpty()) {
      say("Nothing to change for " + String.join(", ", ready) + ".");
    } else if (plan.isEmpty() && plan.offers().isEmpty()) {
      say("Nothing to change.");
    }
  }

  private void say(String line) {
    report.accept(new ReportRow().say(line));
  }
}
