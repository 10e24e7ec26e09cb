package belfry.common.bell;

import belfry.common.Text;
import belfry.common.options.Durations;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Origin;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A bell and its fate in words, the same wherever they are shown. */
public final class BellWords {
  private BellWords() {}

  /** Such as {@code vim in XTerm (pid 12 on tower) rang TerminalBell at 50%: played vim.au}. */
  public static String describe(BellEvent bell, BellOutcome outcome) {
    return describe(bell, host(bell), outcome);
  }

  /** An empty {@code host} is left out. */
  public static String describe(BellEvent bell, String host, BellOutcome outcome) {
    String process =
        ((bell.getPid() == 0 ? "" : "pid " + Integer.toUnsignedString(bell.getPid()))
                + (host.isEmpty() ? "" : " on " + host))
            .strip();
    String where =
        joined(
            process,
            bell.getDir().isEmpty() ? "" : "in " + Text.lastPart(bell.getDir()),
            bell.getPlace());
    String ending = ending(bell);
    return who(bell)
        + (where.isEmpty() ? "" : " (" + where + ")")
        + " rang"
        + (bell.getName().isEmpty() ? "" : " " + bell.getName())
        + (bell.getKind().isEmpty() ? "" : " [" + bell.getKind() + "]")
        + (ending.isEmpty() ? "" : " " + ending)
        + " at "
        + bell.getVolume()
        + "%: "
        + resultWithCause(outcome);
  }

  /** The result, followed by whatever else was done and by the rule or flag that decided. */
  public static String resultWithCause(BellOutcome outcome) {
    return result(outcome)
        + (outcome.getActionsCount() == 0 ? "" : ", " + String.join(", ", outcome.getActionsList()))
        + (outcome.getDecidedBy().isEmpty()
            ? ""
            : " (" + Text.lastPart(outcome.getDecidedBy()) + ")");
  }

  /** A few words to speak or to show in a notification, such as {@code make failed in belfry}. */
  public static String phrase(BellEvent bell) {
    // The class of a command's end is its terminal's, and it was not the terminal that failed.
    boolean endsACommand = bell.hasSeconds();
    String who =
        bell.getCommand().isEmpty() && !endsACommand ? bell.getClientClass() : bell.getCommand();
    String how =
        switch (Kind.of(bell.getKind())) {
          case NONE -> endsACommand && who.isEmpty() ? " ended" : "";
          case ATTENTION -> " needs attention";
          case DONE -> " done";
          case FAILED -> " failed";
        };
    if (who.isEmpty()) {
      who = how.isEmpty() ? "bell" : "a command";
    }
    return who + how + inProject(bell);
  }

  /** The phrase for a job in that state, which may be {@code codex working in web}. */
  public static String jobPhrase(BellEvent bell, String state) {
    return state.equals("working")
        ? bell.getCommand() + " working" + inProject(bell)
        : phrase(bell);
  }

  private static String inProject(BellEvent bell) {
    return project(bell).isEmpty() ? "" : " in " + project(bell);
  }

  /**
   * How a command ended, as far as is known: {@code exit status 2 after 3m12s}, {@code after 14s}
   * for a success, or nothing.
   */
  public static String ending(BellEvent bell) {
    String status =
        bell.getExitStatus() == 0
            ? ""
            : "exit status " + Integer.toUnsignedString(bell.getExitStatus());
    String time =
        bell.hasSeconds()
            ? " after " + Durations.text(Integer.toUnsignedLong(bell.getSeconds()))
            : "";
    return (status + time).strip();
  }

  private static String joined(String... parts) {
    return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(", "));
  }

  private static String who(BellEvent bell) {
    String program = bell.getClientClass();
    if (bell.getOrigin() == Origin.ORIGIN_ACCESSX) {
      return "the keyboard";
    }
    if (bell.getCommand().isEmpty()) {
      return program.isEmpty() ? "an unknown program" : program;
    }
    return program.isEmpty() ? bell.getCommand() : bell.getCommand() + " in " + program;
  }

  /** The name of the command's project, or of its directory if it ran outside any project. */
  public static String project(BellEvent bell) {
    return Text.lastPart(bell.getProject().isEmpty() ? bell.getDir() : bell.getProject());
  }

  /** The machine of the program that rang. */
  public static String host(BellEvent bell) {
    return bell.getClientHost().isEmpty() ? bell.getAgentHost() : bell.getClientHost();
  }

  public static String result(BellOutcome outcome) {
    return switch (outcome.getFate()) {
      case FATE_PLAYED -> "played " + outcome.getSound();
      case FATE_SILENT -> "silent";
      case FATE_COMMAND -> "ran a command";
      case FATE_MERGED -> "sounded with the one before";
      case FATE_PENDING -> "not played yet; it is tried for up to a minute";
      case FATE_IN_CALL -> "dropped: in a call";
      case FATE_LATE -> "dropped: late";
      case FATE_FLOOD -> "dropped: flood";
      case FATE_BUSY -> "dropped: every voice is busy";
      case FATE_OVERLAP -> "dropped: another is sounding";
      case FATE_NO_OUTPUT -> "dropped: no sound output";
      case FATE_MUTED -> "dropped: muted";
      case FATE_QUIET_HOURS -> "dropped: quiet hours";
      case FATE_INVALID ->
          "dropped: a string is over " + Text.MAX_LENGTH + " characters, or the gain is not 0 to 1";
      case FATE_UNDELIVERED -> "dropped: no daemon";
      case FATE_UNSPECIFIED, UNRECOGNIZED -> "dropped";
    };
  }
}
