package belfry.agent.decide;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.bell.Tone;
import belfry.agent.decide.rules.Action;
import belfry.agent.decide.rules.Rule;
import belfry.agent.decide.rules.Situation;
import belfry.agent.decide.rules.Variables;
import belfry.common.bell.Kind;
import belfry.v1.Origin;
import belfry.v1.Synthesis;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Makes the plan for one event. It has no effects and keeps no state. An answer from the situation
 * may cost a round trip, so it asks only what a rule or a flag needs to know.
 */
public final class Decision {
  /** A flag that keeps a bell from sounding. */
  private enum SilencedBy {
    NOTHING(""),
    UNFOCUSED("-unfocused"),
    TYPING("+typing");

    final String flag;

    SilencedBy(String flag) {
      this.flag = flag;
    }
  }

  private final Event event;
  private final Policy policy;
  private final Situation situation;
  private final SilencedBy silencedBy;

  /** The rule's actions, followed by the cues that flags add to this event. */
  private final List<Action> asked;

  private Decision(
      Event event, Policy policy, Situation situation, SilencedBy silencedBy, List<Action> asked) {
    this.event = event;
    this.policy = policy;
    this.situation = situation;
    this.silencedBy = silencedBy;
    this.asked = asked;
  }

  public static Plan plan(Event event, Policy policy, Situation situation) {
    Optional<Rule> rule = policy.rules().match(event, situation);
    SilencedBy silencedBy = silencedBy(event, policy, situation);
    List<Action> ruled = rule.isPresent() ? rule.get().actions() : List.of();
    List<Action> asked = new ArrayList<>(ruled);
    if (rule.isEmpty() && policy.xkbevd().printsUnmatched()) {
      asked.add(Action.Simple.PRINT_EVENT);
    }
    List<Action> cues = new ArrayList<>(policy.cues());
    if (!policy.alerts().isEmpty() && needsTheUser(event) && !situation.isInView()) {
      cues.addAll(policy.alerts());
    }
    for (Action cue : cues) {
      if (applies(cue, event, ruled, silencedBy)) {
        asked.add(cue);
      }
    }
    return new Decision(event, policy, situation, silencedBy, asked).plan(rule, ruled);
  }

  private static boolean needsTheUser(Event event) {
    return event instanceof Bell bell
        && (bell.work().kind() == Kind.ATTENTION || bell.work().kind() == Kind.FAILED);
  }

  private static SilencedBy silencedBy(Event event, Policy policy, Situation situation) {
    if (!isOrdinaryBell(event)) {
      return SilencedBy.NOTHING;
    }
    if (policy.unfocusedOnly() && situation.isInView()) {
      return SilencedBy.UNFOCUSED;
    }
    return !policy.soundsWhileTyping() && situation.isTyping()
        ? SilencedBy.TYPING
        : SilencedBy.NOTHING;
  }

  /**
   * Whether a flag's cue applies to this event. A rule's own {@code say} or {@code notify} takes
   * the place of the flag's.
   */
  private static boolean applies(
      Action cue, Event event, List<Action> ruled, SilencedBy silencedBy) {
    if (silencedBy == SilencedBy.UNFOCUSED || ruled.contains(Action.Simple.IGNORE)) {
      return false;
    }
    if (!(cue instanceof Action.Say || cue instanceof Action.Notify)) {
      return isOrdinaryBell(event);
    }
    if (silencedBy == SilencedBy.TYPING || ruled.stream().anyMatch(cue.getClass()::isInstance)) {
      return false;
    }
    return cue instanceof Action.Say
        ? isOrdinaryBell(event) && !ruled.contains(Action.Simple.SILENCE)
        : asksForSound(event);
  }

  private Plan plan(Optional<Rule> rule, List<Action> ruled) {
    boolean held = situation.isDoNotDisturbOn();
    boolean muted = held || situation.isMuted();
    boolean byCommand = !policy.rules().soundCommand().isEmpty();
    boolean commandMuted = false;
    boolean usual = asksForSound(event);
    for (Action action : ruled) {
      usual &= !action.replacesUsualSound();
    }
    List<Plan.Sound> sounds = new ArrayList<>();
    List<Action> actions = new ArrayList<>();
    for (Action action : asked) {
      if (!(action instanceof Action.Sound sound)) {
        actions.add(action);
      } else if (!byCommand) {
        sounds.add(sound(policy.rules().fileFor(sound, Variables.of(event)), soundVolume()));
      } else if (muted) {
        commandMuted = true;
      } else if (soundVolume() != 0 && percent(true) != 0) {
        actions.add(new Action.Shell(policy.rules().commandFor(sound)));
      }
    }
    Plan.Sound usualSound = sound(event instanceof Bell bell ? bell.sound() : "", soundVolume());
    if (usual || asked.contains(Action.Simple.USUAL_SOUND)) {
      sounds.add(usualSound);
    }
    boolean replaced = sounds.isEmpty() && asksForSound(event);
    return new Plan(
        decidedBy(rule, held),
        silencedBy != SilencedBy.NOTHING,
        withSpeech(sounds),
        actions,
        replaced ? Optional.of(usualSound) : Optional.empty(),
        muted,
        commandMuted,
        isWorthAVisit(held));
  }

  private boolean isWorthAVisit(boolean held) {
    return isOrdinaryBell(event)
        && (silencedBy == SilencedBy.NOTHING || isQuestion())
        && !asked.contains(Action.Simple.IGNORE)
        && canWait(held);
  }

  private String decidedBy(Optional<Rule> rule, boolean held) {
    if (silencedBy != SilencedBy.NOTHING) {
      return silencedBy.flag;
    }
    if (held) {
      return Plan.BY_DO_NOT_DISTURB;
    }
    if (rule.isPresent()) {
      return rule.get().place();
    }
    return volume() == 0 ? "-volume 0" : "";
  }

  /**
   * A question waits even if a flag silenced it. Its window may be in view with nobody in front of
   * it.
   */
  private boolean isQuestion() {
    return event instanceof Bell bell && bell.work().kind() == Kind.ATTENTION;
  }

  /**
   * Whether the bell is worth listing. One with no known place must have a name. It must also be
   * news, or have been held back by do-not-disturb.
   */
  private boolean canWait(boolean held) {
    if (!(event instanceof Bell bell)) {
      return false;
    }
    boolean named = !bell.work().command().isEmpty() || !bell.program().className().isEmpty();
    return bell.place().isKnown() || (named && (held || bell.isNews()));
  }

  /**
   * Adds any speech to the first sound. A bell with no sound gets a silent one, so that the history
   * still shows it.
   */
  private List<Plan.Sound> withSpeech(List<Plan.Sound> sounds) {
    for (Action action : asked) {
      if (action instanceof Action.Say say) {
        List<Plan.Sound> spoken = new ArrayList<>(sounds);
        Plan.Sound first = spoken.isEmpty() ? sound("", 0) : spoken.remove(0);
        float speechGain = gain(first.percent(), volume());
        spoken.add(
            0, new Plan.Sound(first.key(), first.percent(), first.gain(), speechGain, words(say)));
        return spoken;
      }
    }
    return sounds.isEmpty() && asksForSound(event) ? List.of(sound("", 0)) : sounds;
  }

  private String words(Action.Say say) {
    return say.text().text().isEmpty() && event instanceof Bell && !isOrdinaryBell(event)
        ? situation.keyboardNews()
        : say.text().expand(Variables.of(event), value -> value);
  }

  private Plan.Sound sound(String key, int volume) {
    int percent = percent(!key.isEmpty());
    boolean emptyTone =
        policy.synthesis() == Synthesis.SYNTHESIS_TONE
            && event instanceof Bell bell
            && bell.tone().durationMillis() == 0;
    return new Plan.Sound(key, percent, emptyTone ? 0 : gain(percent, volume), 0, "");
  }

  /**
   * Returns the bell's own volume. {@code ruled} says whether the sound is one that a rule names.
   */
  private int percent(boolean ruled) {
    int percent = event instanceof Bell bell ? bell.tone().percent() : Tone.PLAIN_PERCENT;
    return percent == 0 && ruled && policy.xkbevd().playsRulesWithBellOff()
        ? Tone.PLAIN_PERCENT
        : percent;
  }

  /** A rule's {@code silence} turns its sounds off, but not its speech. */
  private int soundVolume() {
    return asked.contains(Action.Simple.SILENCE) ? 0 : volume();
  }

  private int volume() {
    int volume = policy.volume();
    for (Action action : asked) {
      if (action instanceof Action.Volume own) {
        volume = own.volume();
      }
    }
    return silencedBy == SilencedBy.NOTHING ? volume : 0;
  }

  /**
   * Returns the amplitude for a bell that the server reports at {@code percent}. A positive volume
   * scales the bell's own, and a negative one replaces it.
   */
  private static float gain(int percent, int volume) {
    if (percent == 0) {
      return 0;
    }
    return volume < 0 ? -volume / 100f : Math.min(percent, 100) * volume / 10_000f;
  }

  private static boolean asksForSound(Event event) {
    return event instanceof Bell bell && !bell.tone().eventOnly();
  }

  /** Whether a program rang this bell. The keyboard's AccessX feedback does not count. */
  private static boolean isOrdinaryBell(Event event) {
    return asksForSound(event) && event.origin() != Origin.ORIGIN_ACCESSX;
  }
}
