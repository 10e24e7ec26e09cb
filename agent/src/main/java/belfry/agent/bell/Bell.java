package belfry.agent.bell;

import belfry.common.Text;
import belfry.common.bell.Kind;
import belfry.v1.HookReport;
import belfry.v1.Origin;

/**
 * A bell, from any source.
 *
 * @param window the X window that the bell itself named, or 0
 * @param sound the name of the sound that the ringer asked for, or empty
 * @param hook what belfry-ring claimed, as it came; empty for a bell from any other source
 */
public record Bell(
    Stamp stamp,
    Origin origin,
    String name,
    Tone tone,
    int window,
    Program program,
    Work work,
    Place place,
    String sound,
    HookReport hook)
    implements Event {
  /** A bell that no hook reported. */
  public Bell(
      Stamp stamp,
      Origin origin,
      String name,
      Tone tone,
      int window,
      Program program,
      Work work,
      Place place,
      String sound) {
    this(
        stamp,
        origin,
        name,
        tone,
        window,
        program,
        work,
        place,
        sound,
        HookReport.getDefaultInstance());
  }

  /** A bell with no command, place or sound, which is how X reports one. */
  public Bell(Stamp stamp, Origin origin, String name, Tone tone, int window, Program program) {
    this(stamp, origin, name, tone, window, program, Work.NONE, Place.UNKNOWN, "");
  }

  public Bell identified(Program who, Work about, Place where) {
    return new Bell(stamp, origin, name, tone, window, who, about, where, sound, hook);
  }

  public Bell by(Program who) {
    return identified(who, work, place);
  }

  public Bell about(Work what) {
    return identified(program, what, place);
  }

  public Bell at(Place where) {
    return identified(program, work, where);
  }

  public Bell reportedAs(HookReport report) {
    return new Bell(stamp, origin, name, tone, window, program, work, place, sound, report);
  }

  /**
   * News is a question, or the end of a command or a turn, even one whose outcome is unknown. It
   * stays true until somebody acts. Any other bell is a beep, which is worthless a second later.
   */
  public boolean isNews() {
    return work.kind() != Kind.NONE || isFromAShellHook() || isFromASession();
  }

  /** Whether it is an event of a coding agent's session, which need not ring. */
  public boolean isFromASession() {
    return switch (hook.getCause()) {
      case CAUSE_UNSPECIFIED, CAUSE_SHELL_HOOK, UNRECOGNIZED -> false;
      default -> true;
    };
  }

  public boolean isFromAShellHook() {
    return hook.getCause() == HookReport.Cause.CAUSE_SHELL_HOOK;
  }

  /** For a coding agent's question, a few words such as "wants to run Bash". */
  public String wants() {
    return work.kind() == Kind.ATTENTION ? Text.cut(hook.getWants()) : "";
  }

  /**
   * Names the job that this bell is about: its session, or else its place. A far bell's key begins
   * with the ssh that brought it, so it can change no job of this machine or of another.
   */
  public String jobKey() {
    boolean isFar = place.inner().isFar();
    String machine = isFar ? "far " + place.inner().label() + " " + program.host() + "\n" : "";
    if (isFromASession() && !hook.getSession().isEmpty()) {
      return machine + "session " + work.command() + " " + hook.getSession();
    }
    String where = isFar && !hook.getTty().isEmpty() ? hook.getTty() : place.address();
    if (!place.isKnown()) {
      return machine + String.join("\n", where, program.className(), work.command(), work.dir());
    }
    return machine + where + (isFromASession() ? " " + work.command() : "");
  }

  /** The same bell at another time, under another name. */
  public Bell again(long nanos, String newName) {
    return new Bell(
        Stamp.at(nanos), origin, newName, tone, window, program, work, place, sound, hook);
  }
}
