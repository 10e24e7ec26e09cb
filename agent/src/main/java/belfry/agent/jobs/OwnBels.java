package belfry.agent.jobs;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Typed;
import belfry.agent.bell.Work;
import belfry.v1.Origin;

/**
 * Recognises the BEL that a coding agent writes beside its hook's news. The hook's report is the
 * one to ring, because it has a kind and a BEL does not.
 */
final class OwnBels {
  /** A coding agent's BEL may come this long before its hook's report. */
  static final int LEAD_MILLIS = 700;

  /** A BEL this soon after news from the same place is that news, whatever its name. */
  private static final int BESIDE_MILLIS = 1000;

  /** The same, for a BEL that is known to be from the coding agent itself. */
  private static final int SAME_PROGRAM_MILLIS = 3000;

  /** Claude Code also writes a BEL 60 s after the end of a turn. The others do not. */
  private static final int NAG_MILLIS = 70_000;

  private OwnBels() {}

  /** Whether the beep is from a coding agent whose hook has reported before, and so may do now. */
  static boolean mayLeadNews(Jobs jobs, Bell beep) {
    for (Job job : jobs.all()) {
      if (job.session().isPresent()
          && (isFromItsProgram(beep, job) || mayBeFromItsPane(beep, job))) {
        return true;
      }
    }
    return false;
  }

  static boolean repeatsNews(Jobs jobs, Bell beep, long epochMillis) {
    for (Job job : jobs.all()) {
      long toldMillis = job.session().isPresent() ? job.session().get().toldMillis() : 0;
      if (toldMillis != 0 && Math.abs(epochMillis - toldMillis) < sameNewsMillis(beep, job)) {
        return true;
      }
    }
    return false;
  }

  /** A BEL from one of several busy panes has no name. One that follows a key is the user's own. */
  private static boolean mayBeFromItsPane(Bell beep, Job job) {
    return job.turn().state() == State.WORKING
        && beep.work().command().isEmpty()
        && beep.place().typed() == Typed.NO
        && mayBeAt(beep, job);
  }

  /** A compositor's bell that the search could not place may be from any terminal. */
  private static boolean mayBeAt(Bell beep, Job job) {
    boolean isUnplaced = beep.origin() == Origin.ORIGIN_COMPOSITOR && !beep.place().isKnown();
    return isUnplaced || beep.place().mayBe(job.place());
  }

  private static int sameNewsMillis(Bell beep, Job job) {
    if (isFromItsProgram(beep, job)) {
      return beep.work().command().equals("claude") ? NAG_MILLIS : SAME_PROGRAM_MILLIS;
    }
    return mayBeAt(beep, job) ? BESIDE_MILLIS : 0;
  }

  /**
   * A session whose place is not known, as with two Codexes in one directory, is known by its
   * directory.
   */
  private static boolean isFromItsProgram(Bell beep, Job job) {
    Work work = job.turn().bell().work();
    if (!beep.work().command().equals(work.command())) {
      return false;
    }
    return job.place().isKnown()
        ? beep.place().mayBe(job.place())
        : beep.work().dir().startsWith(work.dir());
  }
}
