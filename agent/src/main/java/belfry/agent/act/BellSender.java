package belfry.agent.act;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.bell.Program;
import belfry.agent.decide.Plan;
import belfry.agent.decide.Policy;
import belfry.common.Clock;
import belfry.common.Owner;
import belfry.common.Text;
import belfry.common.bell.BellSink;
import belfry.common.bell.News;
import belfry.common.bell.NewsRetrier;
import belfry.common.bell.Speaker;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.Hello;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Puts an event in the protocol's terms, sends it to the speaker, and has the outcome recorded. A
 * beep is sent once, and news until it sounds. The event loop owns it.
 */
public final class BellSender {
  private final BellSink speaker;
  private final BiConsumer<BellEvent, BellOutcome> history;
  private final Hello agent;
  private final LongSupplier sequences;
  private final Owner loop;
  private final Clock clock;
  private final NewsRetrier retrier;

  public BellSender(
      BellSink speaker,
      BiConsumer<BellEvent, BellOutcome> history,
      Hello agent,
      LongSupplier sequences,
      Owner loop,
      Clock clock) {
    this.speaker = speaker;
    this.history = history;
    this.agent = agent;
    this.sequences = sequences;
    this.loop = loop;
    this.clock = clock;
    retrier = new NewsRetrier(loop, clock);
  }

  /**
   * Stops trying to sound that news, because the user has dealt with it. The bell is known by its
   * stamp. Nothing happens if it has sounded already.
   */
  public void withdraw(Bell bell) {
    retrier.withdraw(bell.stamp().nanos());
  }

  /** Drops as muted all news that is still being tried. */
  public void mutePendingNews() {
    retrier.muteAll();
  }

  /** Records the news that is still being tried, since the agent is ending. */
  public void close() {
    retrier.close();
  }

  /**
   * Asks whether news could be heard now, with no sound and no entry in the history. {@code answer}
   * is called once, on any thread.
   */
  public void askIfAudible(Consumer<Boolean> answer) {
    loop.check();
    BellEvent rehearsal =
        BellEvent.newBuilder()
            .setSequence(sequences.getAsLong())
            .setDeadlineNanos(clock.nanos() + Speaker.FRESH_NANOS)
            .setNewsId(News.newId())
            .setRehearsal(true)
            .setGain(1)
            .build();
    // A rehearsal that would have sounded is answered as silent.
    speaker.ring(rehearsal, outcome -> answer.accept(outcome.getFate() == Fate.FATE_SILENT));
  }

  BellEvent message(Event event, Policy policy, Plan.Sound sound) {
    BellEvent.Builder message =
        BellEvent.newBuilder()
            .setSequence(sequences.getAsLong())
            .setTimeNanos(event.stamp().nanos())
            .setAttributedNanos(clock.nanos())
            .setDeadlineNanos(event.stamp().nanos() + Speaker.FRESH_NANOS)
            .setAgentHost(agent.getHost())
            .setDisplay(agent.getDisplay())
            .setDeviceId(event.stamp().device())
            .setOrigin(event.origin())
            .setVolume(sound.percent())
            .setGain(sound.gain())
            .setSound(Text.cut(sound.key()))
            .setSpeechGain(sound.speechGain())
            .setSay(Text.cut(sound.words()))
            .setExclusive(!policy.overlap())
            .setSynthesis(policy.synthesis());
    if (event instanceof Bell bell) {
      describe(bell, message).setNewsId(bell.isNews() ? News.newId() : 0);
    }
    return message.build();
  }

  /** The bell as the history would show it, without the fields that choose its sound. */
  public BellEvent describe(Bell bell) {
    return describe(bell, BellEvent.newBuilder())
        .setAgentHost(agent.getHost())
        .setDisplay(agent.getDisplay())
        .setOrigin(bell.origin())
        .setVolume(bell.tone().percent())
        .build();
  }

  /**
   * A {@code muted} bell that would make a sound is recorded and not sent. For news, {@code reply}
   * gets only the final outcome, which may take a minute.
   */
  void send(BellEvent message, boolean muted, ActionRecord record, Consumer<BellOutcome> reply) {
    Consumer<BellOutcome> answered =
        outcome ->
            record.whenKnown(
                outcome,
                whole -> {
                  history.accept(message, whole);
                  if (whole.getFate() != Fate.FATE_PENDING) {
                    reply.accept(whole);
                  }
                });
    boolean sounds = message.getGain() + message.getSpeechGain() > 0;
    if (muted && sounds) {
      answered.accept(BellSink.outcome(message, Fate.FATE_MUTED));
    } else if (sounds && News.is(message)) {
      retrier.ring(message, speaker, answered);
    } else {
      speaker.ring(message, answered);
    }
  }

  /** Adds what the bell says of itself. */
  public static BellEvent.Builder describe(Bell bell, BellEvent.Builder message) {
    Program program = bell.program();
    bell.work().seconds().ifPresent(message::setSeconds);
    bell.work().exitStatus().ifPresent(message::setExitStatus);
    return message
        .setClientHost(program.host())
        .setClientClass(program.className())
        .setInstance(program.instance())
        .setPid(program.pid())
        .setTitle(program.title())
        .setName(bell.name())
        // xpra rings its viewer only for a bell that names a top-level window, so only that is
        // told.
        .setWindow(bell.window() == program.window() ? bell.window() : 0)
        .setFeedbackId(bell.tone().feedbackId())
        .setPitchHertz(bell.tone().pitchHertz())
        .setDurationMillis(bell.tone().durationMillis())
        .setCommand(bell.work().command())
        .setKind(bell.work().kind().word())
        .setDir(Text.lastPart(bell.work().dir()))
        .setProject(bell.work().project())
        .setPlace(bell.place().label());
  }
}
