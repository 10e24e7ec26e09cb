package belfry.agent.decide;

import belfry.agent.decide.rules.Action;
import java.util.List;
import java.util.Optional;

/**
 * What is to be done about one event.
 *
 * @param decidedBy the file and line of the rule that decided, or the flag; empty if nothing did
 * @param seenAlready whether a flag silenced it because the user is at its place
 * @param sounds each goes to the speaker and into the history, even one that is silent
 * @param actions the commands, printing and cues that follow the sounds
 * @param ifCommandFails the usual sound, if a command took its place
 * @param muted whether the mute or do-not-disturb covers this event, so that nothing may be heard
 * @param commandMuted whether the mute kept a rule's sound command from running
 * @param worthAVisit whether the user was meant to notice the bell, and may want to go where it
 *     rang
 */
public record Plan(
    String decidedBy,
    boolean seenAlready,
    List<Sound> sounds,
    List<Action> actions,
    Optional<Sound> ifCommandFails,
    boolean muted,
    boolean commandMuted,
    boolean worthAVisit) {
  public static final String BY_DO_NOT_DISTURB = "-dnd";

  /** The same sounds, for a bell whose commands and cues have had their turn. */
  public Plan soundsOnly() {
    return new Plan(
        decidedBy, seenAlready, sounds, List.of(), Optional.empty(), muted, false, worthAVisit);
  }

  /**
   * One request to the speaker.
   *
   * @param key a file or a key into the daemon's sounds; empty leaves the choice to the daemon
   * @param percent the bell's own volume, which the gains already include
   * @param words what to say, if {@code speechGain} is above 0; empty says who rang
   */
  public record Sound(String key, int percent, float gain, float speechGain, String words) {}
}
