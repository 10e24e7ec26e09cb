package belfry.common.bell;

import belfry.v1.BellEvent;
import belfry.v1.HookReport;

/** The bell in a report of belfry-ring's, which an agent and a daemon both take. */
public final class ReportedBell {
  private static final int VOLUME = 50;

  /** A daemon with no agent before it plays as loudly as an agent does by default. */
  private static final float GAIN = 0.165f;

  private ReportedBell() {}

  /** Whether the report asks for a sound, and is not only word that a question was answered. */
  public static boolean rings(HookReport report) {
    return report.getCause() != HookReport.Cause.CAUSE_ANSWER
        && report.getCause() != HookReport.Cause.CAUSE_TOOL_END;
  }

  public static BellEvent of(HookReport report) {
    BellEvent.Builder bell =
        BellEvent.newBuilder()
            .setAgentHost(report.getHost())
            .setDisplay(report.getDisplay())
            .setPid(report.getPid())
            .setWindow(report.getWindow())
            .setClientClass(report.getClientClass())
            .setTitle(report.getTitle())
            .setSound(report.getSound())
            .setCommand(report.getCommand())
            .setKind(report.getKind())
            .setDir(report.getDir())
            .setProject(report.getProject())
            .setVolume(VOLUME)
            .setGain(GAIN);
    if (report.hasSeconds()) {
      bell.setSeconds(report.getSeconds());
    }
    if (report.hasExitStatus()) {
      bell.setExitStatus(report.getExitStatus());
    }
    return bell.build();
  }
}
