package belfry.bellctl.doctor;

import belfry.bellctl.client.SystemSpeaker;
import belfry.common.Programs;
import belfry.common.Text;
import belfry.common.options.Findings;
import belfry.v1.Finding;

/**
 * The facts about belfry-speaker.service, and the doctor's judgement of them.
 *
 * @param isOurs whether we may open its control socket
 * @param lastMessage the last line of its log if it has failed, or else empty
 */
record SpeakerService(SystemSpeaker.State state, boolean isOurs, String lastMessage) {
  /** Also stands for a service that this run of the doctor does not look at. */
  static final SpeakerService UNUSED = new SpeakerService(SystemSpeaker.State.UNUSED, false, "");

  private static final String UNIT = SystemSpeaker.UNIT;

  /** Parts a remedy's command from the comment after it. */
  private static final String COMMENT = "    # ";

  static SpeakerService gather() {
    SystemSpeaker.State state = SystemSpeaker.state();
    String lastMessage =
        state == SystemSpeaker.State.FAILED
            ? Programs.output("journalctl", "-q", "-b", "-n1", "-ocat", "-u", UNIT, "-t", "soundd")
            : "";
    return new SpeakerService(state, SystemSpeaker.isOurs(), lastMessage.strip());
  }

  boolean isUsed() {
    return state != SystemSpeaker.State.UNUSED;
  }

  void judge(Diagnosis diagnosis) {
    switch (state) {
      case UNUSED -> {}
      case RUNNING -> {
        if (isOurs) {
          diagnosis.pass("service", UNIT + " is running");
        } else {
          diagnosis.note("service", UNIT + " is running; sudo bellctl doctor checks it");
        }
      }
      case STOPPED ->
          diagnosis.fail(
              "service", Findings.of(UNIT + " is not running", "sudo systemctl start " + UNIT));
      case FAILED -> diagnosis.fail("service", failure());
    }
  }

  private Finding failure() {
    String when = "once you have mended what sudo journalctl -u " + UNIT + " names";
    return Findings.of(
        UNIT + " has failed" + (lastMessage.isEmpty() ? "" : ": " + lastMessage),
        "sudo systemctl restart " + UNIT + COMMENT + when);
  }

  /** The service words its remedies for its own account, but a person has to run them as root. */
  static Finding withSudo(Finding finding) {
    String remedy = finding.getRemedy();
    int end = remedy.contains(COMMENT) ? remedy.lastIndexOf(COMMENT) : remedy.length();
    String command = remedy.substring(0, end);
    boolean simple = command.chars().noneMatch(character -> "&|>;".indexOf(character) >= 0);
    return Findings.of(
        finding.getProblem(),
        "sudo " + (simple ? command : "sh -c " + Text.shellWord(command)) + remedy.substring(end));
  }
}
