package belfry.agent.bell;

import belfry.common.bell.Kind;
import belfry.v1.HookReport;
import belfry.v1.Origin;
import java.util.List;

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
    return work.kind() != Kind.NONE || hook.getCause() != HookReport.Cause.CAUSE_UNSPECIFIED;
  }

  /** Two bells with no known place count as from the same place if the same program rang both. */
  public boolean isFromSamePlaceAs(Bell other) {
    return place.isSameAs(other.place) && (place.isKnown() || hasSameRingerAs(other));
  }

  public boolean hasSameRingerAs(Bell other) {
    return ringer().equals(other.ringer());
  }

  /** The same bell at another time, under another name. */
  public Bell again(long nanos, String newName) {
    return new Bell(
        Stamp.at(nanos), origin, newName, tone, window, program, work, place, sound, hook);
  }

  private List<String> ringer() {
    return List.of(program.host(), program.className(), work.command(), work.dir());
  }
}
