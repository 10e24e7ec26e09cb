package belfry.agent.jobs;

import static java.util.concurrent.TimeUnit.MINUTES;

import belfry.agent.bell.Bell;
import belfry.v1.HookReport;

/**
 * What a job remembers of a coding agent's session, besides what it shows.
 *
 * @param pid the coding agent's process; 0 unless it is known to be on this machine
 * @param pidStart when that process started, which tells it from a later one with the same pid
 * @param uptimeCentis when its turn or its questions last changed, on its own machine's clock
 * @param background the work that was left in the background when its last turn ended
 * @param mayAsk the latest report of a permission that something else might grant
 * @param toldMillis when it last had news, or 0 if the user has sent a prompt since
 */
public record SessionMemory(
    int pid,
    long pidStart,
    long uptimeCentis,
    String background,
    HookReport mayAsk,
    long toldMillis) {
  static final SessionMemory NEW =
      new SessionMemory(0, 0, 0, "", HookReport.getDefaultInstance(), 0);

  /** Notes the time and the process of any event. */
  SessionMemory after(Bell event) {
    HookReport hook = event.hook();
    int localPid = event.program().localPid();
    return new SessionMemory(
        localPid == 0 ? pid : localPid,
        localPid == 0 ? pidStart : hook.getPidStart(),
        setsTheOrder(hook) ? hook.getUptimeCentis() : uptimeCentis,
        background,
        hook.getCause() == HookReport.Cause.CAUSE_MAY_ASK ? hook : mayAsk,
        toldMillis);
  }

  /**
   * Hooks run side by side, so their reports may pass each other. A time that is much earlier is
   * from after a reboot.
   */
  boolean isAheadOf(HookReport hook) {
    long behindCentis = uptimeCentis - hook.getUptimeCentis();
    return hook.getUptimeCentis() != 0
        && hook.getAsker().isEmpty()
        && behindCentis > 0
        && behindCentis < MINUTES.toSeconds(2) * 100;
  }

  /** Subagents and tools run beside a question, so their events do not make it stale. */
  private boolean setsTheOrder(HookReport hook) {
    return hook.getAsker().isEmpty()
        && hook.getCause() != HookReport.Cause.CAUSE_TOOL_END
        && hook.getCause() != HookReport.Cause.CAUSE_MAY_ASK
        && !isAheadOf(hook);
  }

  SessionMemory withoutProcess() {
    return new SessionMemory(0, 0, uptimeCentis, background, mayAsk, toldMillis);
  }

  SessionMemory leaving(String work) {
    return new SessionMemory(pid, pidStart, uptimeCentis, work, mayAsk, toldMillis);
  }

  SessionMemory toldAt(long epochMillis) {
    return new SessionMemory(
        pid, pidStart, uptimeCentis, background, HookReport.getDefaultInstance(), epochMillis);
  }
}
