package belfry.agent.jobs;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Typed;
import belfry.v1.BellOutcome;

/**
 * One entry of the waiting list. Its fields are volatile because a speaker's thread sets the
 * outcome, and the thread that answers bellctl reads both.
 */
public final class WaitingBell {
  private final long epochMillis;
  private volatile Bell bell;
  private volatile BellOutcome outcome = BellOutcome.getDefaultInstance();

  public WaitingBell(Bell bell, long epochMillis) {
    this.bell = bell;
    this.epochMillis = epochMillis;
  }

  public Bell bell() {
    return bell;
  }

  public Place place() {
    return bell.place();
  }

  public long epochMillis() {
    return epochMillis;
  }

  /** What became of its sound, once the speaker has answered. */
  public BellOutcome outcome() {
    return outcome;
  }

  public void setOutcome(BellOutcome outcome) {
    this.outcome = outcome;
  }

  /** The bell as it would be with the terminals that show its place now. */
  Bell shownAs(Place now) {
    return bell.at(place().withTerminals(now.terminals()).withTyped(Typed.NO));
  }

  void showAs(Place now) {
    bell = shownAs(now);
  }
}
