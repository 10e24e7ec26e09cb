package belfry.agent.decide;

import belfry.agent.decide.rules.Action;
import belfry.agent.decide.rules.Rules;
import belfry.agent.desktop.FlashStyle;
import belfry.v1.Synthesis;
import java.util.List;
import java.util.stream.Stream;

/**
 * The user's choices that a reload can change.
 *
 * @param volume from -100 to 100
 * @param remindSeconds 0 for no reminders
 * @param cues what the flags add to every bell, besides what its rule says
 * @param alerts what they add only to a question or a failure that is out of view
 */
public record Policy(
    int volume,
    boolean overlap,
    Synthesis synthesis,
    boolean unfocusedOnly,
    boolean soundsWhileTyping,
    boolean obeysDoNotDisturb,
    long remindSeconds,
    List<Action> cues,
    List<Action> alerts,
    FlashStyle flash,
    Rules rules,
    XkbevdOptions xkbevd) {
  /**
   * What xkbevd does and xbelld does not.
   *
   * @param printsUnmatched an event that has no rule is printed
   * @param playsRulesWithBellOff a rule's sound plays even after {@code xset -b}
   */
  public record XkbevdOptions(boolean printsUnmatched, boolean playsRulesWithBellOff) {
    public static final XkbevdOptions OFF = new XkbevdOptions(false, false);
  }

  /** Returns the same choices without anything that could be seen or run, for a rehearsal. */
  public Policy soundOnly() {
    return new Policy(
        volume,
        overlap,
        synthesis,
        unfocusedOnly,
        soundsWhileTyping,
        obeysDoNotDisturb,
        remindSeconds,
        List.of(),
        List.of(),
        flash,
        rules.withoutActions(),
        XkbevdOptions.OFF);
  }

  public Policy withoutAlerts() {
    return new Policy(
        volume,
        overlap,
        synthesis,
        unfocusedOnly,
        soundsWhileTyping,
        obeysDoNotDisturb,
        remindSeconds,
        cues,
        List.of(),
        flash,
        rules,
        xkbevd);
  }

  /** Whether a flag or a rule asks for an action of that class. */
  public boolean uses(Class<? extends Action> kind) {
    return Stream.concat(cues.stream(), alerts.stream()).anyMatch(kind::isInstance)
        || rules.actions().anyMatch(kind::isInstance);
  }
}
