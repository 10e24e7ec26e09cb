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
 * Makes the plan for one event. It does nothing and remembers nothing, and asks the situation only
 * what a rule or a flag needs to know.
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

  /** The rule's, and then those of the flags that apply. */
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
    for (Action cue : policy.cues()) {
      if (applies(cue, event, ruled, silencedBy)) {
        asked.add(cue);
      }
    }
    return new Decision(event, policy, situation, silencedBy, asked).plan(rule, ruled);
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

  /** Whether a flag's cue is for this event. A rule's own words take the place of the flag's. */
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
        withSpeech(sounds),
        actions,
        replaced ? Optional.of(usualSound) : Optional.empty(),
        muted,
        commandMuted,
        isOrdinaryBell(event)
            && (silencedBy == SilencedBy.NOTHING || isQuestion())
            && !asked.contains(Action.Simple.IGNORE)
            && canWait(held));
  }

  private String decidedBy(Optional<Rule> rule, boolean held) {
    if (silencedBy != SilencedBy.NOTHING) {
      return silencedBy.flag;
    }
    return held ? "-dnd" : rule.isPresent() ? rule.get().place() : volume() == 0 ? "-volume 0" : "";
  }

  /** One that is in view may yet turn out to have nobody in front of it. */
  private boolean isQuestion() {
    return event instanceof Bell bell && bell.job().kind() == Kind.ATTENTION;
  }

  /** With no place to go to, a bell is worth listing only if it has a name and is news. */
  private boolean canWait(boolean held) {
    return event instanceof Bell bell
        && (bell.place().isKnown()
            || (!(bell.job().command().isEmpty() && bell.program().className().isEmpty())
                && (held || bell.job().kind() != Kind.NONE)));
  }

  /** A bell with no sound still gets a silent one, so that the history shows it. */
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

  /** {@code ruled}: whether the sound is one that a rule names. */
  private int percent(boolean ruled) {
    int percent = event instanceof Bell bell ? bell.tone().percent() : Tone.PLAIN_PERCENT;
    return percent == 0 && ruled && policy.xkbevd().playsRulesWithBellOff()
        ? Tone.PLAIN_PERCENT
        : percent;
  }

  /** A rule's {@code silence} leaves its speech. */
  private int soundVolume() {
    return asked.contains(Action.Simple.SILENCE) ? 0 : volume();
  }

  private int volume() {
    int volume = policy.volume();
    for (Action action : asked) {
      volume = action instanceof Action.Volume own ? own.volume() : volume;
    }
    return silencedBy == SilencedBy.NOTHING ? volume : 0;
  }

  /** The amplitude for a bell that the server reports at {@code percent}. */
  private static float gain(int percent, int volume) {
    return percent == 0
        ? 0
        : volume < 0 ? -volume / 100f : Math.min(percent, 100) * volume / 10_000f;
  }

  private static boolean asksForSound(Event event) {
    return event instanceof Bell bell && !bell.tone().eventOnly();
  }

  /** One that a program rang, as the keyboard's feedback is not. */
  private static boolean isOrdinaryBell(Event event) {
    return asksForSound(event) && event.origin() != Origin.ORIGIN_ACCESSX;
  }
}
