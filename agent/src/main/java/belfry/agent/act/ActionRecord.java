package belfry.agent.act;

import belfry.agent.decide.Plan;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * What the agent itself did about a bell, for the history. The sound is sent first, so its outcome
 * may come before the cues are done, and then waits here for them.
 *
 * <p>It has a lock because the speaker answers on any thread. Handing each outcome to the event
 * loop instead would lose those that come while the agent ends.
 */
final class ActionRecord {
  private final Plan plan;

  @GuardedBy("this")
  private final List<String> actions = new ArrayList<>();

  @GuardedBy("this")
  private final List<Runnable> waiting = new ArrayList<>();

  @GuardedBy("this")
  private Fate inPlaceOfSilence = Fate.FATE_SILENT;

  @GuardedBy("this")
  private boolean finished;

  ActionRecord(Plan plan) {
    this.plan = plan;
  }

  synchronized void add(String action, boolean done) {
    if (done && !actions.contains(action)) {
      actions.add(action);
    }
  }

  /**
   * Gives the fate to record if the daemon answers "silent", as when a command ran in place of a
   * sound.
   */
  synchronized void explainSilence(Fate fate) {
    inPlaceOfSilence = fate;
  }

  synchronized void finish() {
    finished = true;
    waiting.forEach(Runnable::run);
    waiting.clear();
  }

  synchronized void whenKnown(BellOutcome outcome, Consumer<BellOutcome> next) {
    if (!finished) {
      waiting.add(() -> whenKnown(outcome, next));
      return;
    }
    BellOutcome.Builder whole =
        outcome.toBuilder()
            .setDecidedBy(plan.decidedBy())
            .setSeenAlready(plan.seenAlready())
            .addAllActions(actions);
    if (outcome.getFate() == Fate.FATE_SILENT) {
      whole.setFate(inPlaceOfSilence);
    } else if (inPlaceOfSilence == Fate.FATE_COMMAND) {
      whole.addActions("ran a command");
    }
    next.accept(whole.build());
  }
}
