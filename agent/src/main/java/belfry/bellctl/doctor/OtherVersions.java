package belfry.bellctl.doctor;

import belfry.common.options.Command;
import belfry.common.options.Findings;
import belfry.v1.DaemonStatus;

/**
 * Notices an agent or a daemon whose version is not bellctl's. An upgrade replaces the files but
 * leaves the processes running, so the cure is to start each one again.
 */
public final class OtherVersions {
  static final String UPGRADE_TOGETHER = "a room's speaker and agents must be upgraded together";

  private OtherVersions() {}

  /** The version of a peer that is not connected is empty, which says nothing. */
  public static boolean isOther(String version) {
    return !version.isEmpty() && !version.equals(Command.version());
  }

  static String describe(String version) {
    return "version " + version + ", but this bellctl is " + Command.version();
  }

  /** Judges one of the user's own processes on this machine. */
  public static void examine(DaemonStatus process, Diagnosis diagnosis) {
    if (isOther(process.getVersion())) {
      int pid = process.getPid();
      String name = process.hasAgent() ? "the agent" : "soundd";
      diagnosis.fail(
          "version",
          Findings.of(
              name + " (pid " + pid + ") is " + describe(process.getVersion()),
              Launch.of(pid).restartLine()));
    }
  }
}
