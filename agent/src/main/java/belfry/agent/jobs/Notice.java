package belfry.agent.jobs;

import belfry.agent.bell.Bell;
import belfry.agent.decide.Plan;
import belfry.common.bell.News;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;

/**
 * One thing that a job has to show: how its turn stands, or an open question.
 *
 * @param bell the report that began it. Its stamp tells this notice from every other.
 * @param outcome what became of its sound, once the speaker has answered
 * @param isOwed its sound could not be heard, and has not been made up for
 * @param reminders how many times it has rung again
 */
public record Notice(
    State state, Bell bell, long epochMillis, BellOutcome outcome, boolean isOwed, int reminders) {
  Notice(State state, Bell bell, long epochMillis) {
    this(state, bell, epochMillis, BellOutcome.getDefaultInstance(), false, 0);
  }

  /** Whether a call or do-not-disturb keeps it from being heard. */
  public boolean isHeld() {
    return isOwed && isHeld(outcome);
  }

  /** Who asked: a subagent, or else the session itself. */
  String asker() {
    return bell.hook().getAsker();
  }

  Notice idle() {
    return new Notice(State.IDLE, bell, epochMillis);
  }

  /** The user has learnt of it. A turn that still runs is not changed by that. */
  Notice seen() {
    return state.waits() ? idle() : this;
  }

  Notice sounded(BellOutcome result) {
    boolean unheard = isHeld(result) || News.isWorthARetry(result.getFate());
    return new Notice(state, bell, epochMillis, result, unheard && bell.isNews(), reminders);
  }

  /** A reminder that was held is not used up. */
  Notice reminded(int number, BellOutcome result) {
    if (isHeld(result)) {
      return sounded(result);
    }
    return new Notice(state, bell, epochMillis, outcome, isOwed, number);
  }

  Notice madeUpFor() {
    return new Notice(state, bell, epochMillis, outcome, false, reminders);
  }

  private static boolean isHeld(BellOutcome result) {
    return result.getFate() == Fate.FATE_IN_CALL
        || (result.getFate() == Fate.FATE_MUTED
            && result.getDecidedBy().equals(Plan.BY_DO_NOT_DISTURB));
  }
}
