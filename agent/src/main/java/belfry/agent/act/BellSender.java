package belfry.agent.act;

import belfry.agent.bell.AccessXKey;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.bell.Program;
import belfry.agent.bell.Tone;
import belfry.agent.decide.Policy;
import belfry.common.Clock;
import belfry.common.Text;
import belfry.common.bell.BellSink;
import belfry.common.bell.Speaker;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Hello;
import belfry.v1.Origin;
import belfry.v1.Synthesis;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Puts an event in the protocol's terms, sends it to the speaker, and has the outcome recorded. */
public final class BellSender {
  private final BellSink speaker;
  private final BiConsumer<BellEvent, BellOutcome> history;
  private final Hello agent;
  private final LongSupplier sequences;
  private final Clock clock;

  public BellSender(
      BellSink speaker,
      BiConsumer<BellEvent, BellOutcome> history,
      Hello agent,
      LongSupplier sequences,
      Clock clock) {
    this.speaker = speaker;
    this.history = history;
    this.agent = agent;
    this.sequences = sequences;
    this.clock = clock;
  }

  /** {@code ruled}: whether the sound is one that a rule names. */
  static int percent(Event event, Policy policy, boolean ruled) {
    int percent = event instanceof Bell bell ? bell.tone().percent() : Tone.PLAIN_PERCENT;
    return percent == 0 && ruled && policy.xkbevd().playsRulesWithBellOff()
        ? Tone.PLAIN_PERCENT
        : percent;
  }

  /**
   * An empty {@code sound} leaves the choice to the daemon. A volume of 0 is counted but not heard.
   */
  BellEvent.Builder message(Event event, Policy policy, String sound, int volume) {
    int percent = percent(event, policy, !sound.isEmpty());
    BellEvent.Builder message =
        BellEvent.newBuilder()
            .setSequence(sequences.getAsLong())
            .setTimeNanos(event.stamp().nanos())
            .setAttributedNanos(clock.nanos())
            .setDeadlineNanos(event.stamp().nanos() + Speaker.FRESH_NANOS)
            .setAgentHost(agent.getHost())
            .setDisplay(agent.getDisplay())
            .setDeviceId(event.stamp().device())
            .setOrigin(event instanceof AccessXKey ? Origin.ORIGIN_ACCESSX : Origin.ORIGIN_XKB)
            .setVolume(percent)
            .setGain(Policy.gain(percent, volume))
            .setSound(Text.cut(sound))
            .setExclusive(!policy.overlap())
            .setSynthesis(policy.synthesis());
    if (event instanceof Bell bell) {
      describe(bell, message);
      if (policy.synthesis() == Synthesis.SYNTHESIS_TONE && bell.tone().durationMillis() == 0) {
        message.setGain(0);
      }
    }
    return message;
  }

  void send(BellEvent message, ActionRecord record, Consumer<BellOutcome> reply) {
    speaker.ring(
        message,
        outcome ->
            record.whenKnown(
                outcome,
                whole -> {
                  history.accept(message, whole);
                  // The caller may be on another machine.
                  reply.accept(whole.toBuilder().clearDecidedBy().clearActions().build());
                }));
  }

  static void describe(Bell bell, BellEvent.Builder message) {
    Program program = bell.program();
    message
        .setClientHost(program.host())
        .setClientClass(program.className())
        .setInstance(program.instance())
        .setPid(program.pid())
        .setTitle(program.title())
        .setName(bell.name())
        .setOrigin(bell.origin())
        .setFeedbackId(bell.tone().feedbackId())
        .setPitchHertz(bell.tone().pitchHertz())
        .setDurationMillis(bell.tone().durationMillis())
        .setCommand(bell.job().command())
        .setKind(bell.job().kind().word())
        .setDir(Text.lastPart(bell.job().dir()))
        .setPlace(bell.job().place());
  }
}
