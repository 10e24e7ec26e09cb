package belfry.common.bell;

import belfry.v1.BellEvent;
import belfry.v1.HookReport;

/** The bell in a report of belfry-ring's, which an agent and a daemon both take. */
public final class ReportedBell {
  private static final int VOLUME = 50;

  /** A daemon with no agent before it plays as loudly as an agent does by default. */
  private static final float GAIN = 0.165f;

  private ReportedBell() {}

  /**
   * Whether a daemon plays the report. It keeps no jobs and sees no windows, so it is silent for
   * news that may have been told already, and for the end of a command that had just read input.
   */
  public static boolean rings(HookReport report) {
    return switch (report.getCause()) {
      case CAUSE_UNSPECIFIED, CAUSE_NEWS, UNRECOGNIZED -> true;
      case CAUSE_SHELL_HOOK -> !report.getReadInput();
      default -> false;
    };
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
