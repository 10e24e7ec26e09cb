package belfry.soundd.admit;

import static java.util.Objects.requireNonNull;

import belfry.common.Clock;
import belfry.common.Text;
import belfry.common.bell.AgentName;
import belfry.common.bell.BellSink;
import belfry.common.bell.BellWords;
import belfry.common.bell.News;
import belfry.common.bell.Speaker;
import belfry.common.posix.Posix;
import belfry.soundd.mix.Clip;
import belfry.soundd.mix.ClipTrack;
import belfry.soundd.mix.Playback;
import belfry.soundd.mix.Track;
import belfry.soundd.mix.Voice;
import belfry.soundd.sounds.ClipStore;
import belfry.soundd.sounds.HostPanning;
import belfry.soundd.sounds.Library;
import belfry.soundd.sounds.Sound;
import belfry.soundd.sounds.Speech;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.Synthesis;
import belfry.v1.Timing;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;

/**
 * Turns a bell into a voice in the mix, or answers why it cannot sound. It runs on the caller's
 * thread and never blocks.
 *
 * <p>It asks {@link Admission} whether the bell may sound, the {@link Library} which sounds would
 * do, and the {@link ClipStore} for the first of those that can be played.
 *
 * <p>An agent sends silent rehearsals at its start. They take this same path as far as the mix, so
 * that the JVM has compiled it before the first real bell.
 */
public final class BellPlayer {
  private static final Logger LOG = LoggerFactory.getLogger(BellPlayer.class);
  private static final Clip SILENCE = new Clip(new short[20 * Clip.FRAMES_PER_MILLI], 1);

  /** What a reload may change. {@code volume} is 0 to 100. */
  public record Setup(Library library, int volume) {}

  /**
   * The parts that a bell passes through. A rehearsal has stand-ins, so that it shares nothing with
   * real bells.
   */
  private record Route(
      Admission admission,
      BiPredicate<List<Sound>, BiConsumer<Sound, Clip>> clips,
      Consumer<Voice> mix,
      BiPredicate<String, Function<Clip, @Nullable Voice>> speech,
      Logger trace) {}

  private final HostPanning panning = new HostPanning(Posix.hostName());
  private final Playback playback;
  private final Clock clock;
  private final Route real;

  /** Volatile, since a reload replaces it while several threads ring bells. */
  private volatile @Nullable Setup setup;

  public BellPlayer(Admission admission, ClipStore clips, Playback playback, Clock clock) {
    this.playback = playback;
    this.clock = clock;
    real = new Route(admission, clips::fetch, playback::play, new Speech(clock)::say, LOG);
  }

  public Setup setup() {
    return requireNonNull(setup, "configure comes before the first bell");
  }

  public void configure(Setup newSetup) {
    setup = newSetup;
  }

  public boolean canPlay() {
    return playback.works();
  }

  public float masterGain() {
    return setup().volume() / 100f;
  }

  /** Fades out one agent's sounds. */
  public void silence(AgentState agent) {
    real.admission().silence(agent);
  }

  /**
   * Counts bells that an agent dropped because we told it to hold them. Otherwise a held agent
   * would seem quiet, and could take a voice from one that really is.
   */
  public void countDropped(Caller caller, long bells) {
    real.admission().countDropped(caller, bells);
  }

  /** {@code reply} gets one outcome, on any thread. */
  public void ring(Caller caller, BellEvent bell, Consumer<BellOutcome> reply) {
    if (!isWithinLimits(bell)) {
      reply.accept(BellSink.outcome(bell, Fate.FATE_INVALID));
    } else if (bell.getRehearsal()) {
      rehearse(caller, bell, reply);
    } else {
      new Ringing(real, caller, bell, reply).begin();
    }
  }

  /**
   * Plays a sound that an EsounD client sent as samples, and that {@code bell} describes. Returns
   * null if it may not sound.
   */
  public @Nullable Voice play(
      Caller caller,
      BellEvent bell,
      Track track,
      float left,
      float right,
      Consumer<BellOutcome> reply) {
    Ringing ringing = new Ringing(real, caller, bell, reply);
    return ringing.admit() ? ringing.play("its own samples", track, left, right) : null;
  }

  /** Takes a bell as far as the mix, in silence, and at no cost to the limits of real bells. */
  private void rehearse(Caller caller, BellEvent bell, Consumer<BellOutcome> reply) {
    Route silent =
        new Route(
            real.admission().emptyCopy(),
            BellPlayer::fetchSilence,
            playback::settleUnheard,
            (phrase, play) -> false,
            NOPLogger.NOP_LOGGER);
    boolean unknown = !bell.getSound().isEmpty() && setup().library().soundNamedBy(bell).isEmpty();
    Consumer<BellOutcome> answer =
        outcome -> reply.accept(outcome.toBuilder().setSoundUnknown(unknown).build());
    new Ringing(silent, caller.withOwnFloodControl(clock.nanos()), bell, answer).begin();
  }

  private static boolean fetchSilence(List<Sound> choices, BiConsumer<Sound, Clip> found) {
    found.accept(choices.get(0), SILENCE);
    return true;
  }

  private static boolean isWithinLimits(BellEvent bell) {
    for (String text :
        List.of(
            bell.getAgentHost(),
            bell.getDisplay(),
            bell.getClientHost(),
            bell.getClientClass(),
            bell.getInstance(),
            bell.getTitle(),
            bell.getName(),
            bell.getSound(),
            bell.getCommand(),
            bell.getKind(),
            bell.getDir(),
            bell.getProject(),
            bell.getPlace(),
            bell.getSay())) {
      if (text.length() > Text.MAX_LENGTH) {
        return false;
      }
    }
    return bell.getGain() >= 0
        && bell.getGain() <= 1
        && bell.getSpeechGain() >= 0
        && bell.getSpeechGain() <= 1;
  }

  /** One bell on its way. */
  private final class Ringing implements BiConsumer<Sound, Clip> {
    private final Route route;
    private final Caller caller;
    private final BellEvent bell;
    private final Consumer<BellOutcome> reply;
    private final Library library = setup().library();
    private final long received = clock.nanos();
    private final long deadline;
    private final float gain;
    private final boolean news;
    private boolean spoken;

    Ringing(Route route, Caller caller, BellEvent bell, Consumer<BellOutcome> reply) {
      this.route = route;
      this.caller = caller;
      this.bell = bell;
      this.reply = reply;
      deadline =
          Math.min(
              received + Speaker.FRESH_NANOS,
              bell.getDeadlineNanos() == 0 ? Voice.NEVER : bell.getDeadlineNanos());
      news = News.is(bell);
      gain = (bell.hasGain() ? bell.getGain() : 1) * ownersGain();
    }

    void begin() {
      if (gain == 0 && !speaks()) {
        passes("volume", Verdict.SILENT);
        return;
      }
      if (!admit()) {
        return;
      }
      if (news && gain == 0 && !playback.works()) {
        passes("speech", Verdict.NO_OUTPUT);
        return;
      }
      if (!news || gain == 0) {
        speak();
      }
      if (gain == 0) {
        passes("volume", Verdict.SILENT);
        return;
      }
      List<Sound> choices = library.choices(bell, caller.trust == AgentName.Source.EMBEDDED);
      if (!route.clips().test(choices, this)) {
        passes("decoder", Verdict.BUSY);
      }
    }

    private boolean speaks() {
      return bell.getSpeechGain() * ownersGain() > 0;
    }

    private void speak() {
      spoken = speaks() && route.speech().test(phrase(), this::playSpeech);
    }

    /** News is spoken only after the try that succeeds, or each try would speak it again. */
    private void speakIfNews() {
      if (news) {
        speak();
      }
    }

    /** The words to speak. For a bell from another machine, they begin with that machine's name. */
    private String phrase() {
      String phrase = bell.getSay().isEmpty() ? BellWords.phrase(bell) : bell.getSay();
      String host =
          caller.trust == AgentName.Source.PAIRED ? bell.getAgentHost() : BellWords.host(bell);
      boolean elsewhere =
          caller.trust == AgentName.Source.PAIRED
              || !(host.isEmpty() || host.equals(Posix.hostName()));
      return elsewhere ? host + ", " + phrase : phrase;
    }

    private @Nullable Voice playSpeech(Clip clip) {
      float level = bell.getSpeechGain() * ownersGain();
      Voice voice =
          new Voice(
              new ClipTrack(clip, false),
              level,
              level,
              clock.nanos() + Speaker.FRESH_NANOS,
              (fate, mixed) -> trace("speech", fate));
      BellEvent overlapping = bell.toBuilder().clearExclusive().build();
      if (route.admission().giveVoice(caller, overlapping, voice, received) != Verdict.ALLOWED) {
        return null;
      }
      route.mix().accept(voice);
      return voice;
    }

    private BellOutcome.Builder outcome(Fate fate) {
      BellOutcome.Builder outcome = BellSink.outcome(bell, fate).toBuilder();
      return spoken ? outcome.addActions("spoken") : outcome;
    }

    private float ownersGain() {
      return masterGain() * caller.agent.setting().volume() / 100;
    }

    boolean admit() {
      return passes("admission", route.admission().admit(caller, bell, deadline));
    }

    @Override
    public void accept(Sound sound, Clip clip) {
      trace("sound", sound.origin());
      if (clip.frames() == 0) {
        speakIfNews();
        passes("theme", Verdict.SILENT);
        return;
      }
      float pan =
          library.synthesisFor(bell) == Synthesis.SYNTHESIS_SIGNATURE
              ? panning.of(BellWords.host(bell))
              : 0;
      // This keeps the total power the same wherever the sound is placed.
      float scale = 1 / (float) Math.sqrt(1 + pan * pan);
      Track track = news ? ClipTrack.afterFirstWrite(clip) : new ClipTrack(clip, false);
      var unused = play(sound.label(), track, scale * (1 - pan), scale * (1 + pan));
    }

    @Nullable Voice play(String label, Track track, float left, float right) {
      long resolved = clock.nanos();
      Voice voice =
          new Voice(
              track,
              gain * left,
              gain * right,
              // A sound that is slow to decode would otherwise make every try of news late.
              news ? deadline + (resolved - received) : deadline,
              (fate, mixed) -> {
                trace("mix", fate);
                if (fate == Fate.FATE_PLAYED) {
                  speakIfNews();
                }
                Timing.Builder timing =
                    Timing.newBuilder()
                        .setReceivedNanos(received)
                        .setResolvedNanos(resolved)
                        .setMixedNanos(mixed);
                reply.accept(outcome(fate).setSound(label).setTiming(timing).build());
              });
      // There is no point in taking turns on an output that nobody hears.
      Verdict verdict =
          news && playback.isAudible()
              ? route.admission().giveVoiceInTurn(caller, bell, voice, received)
              : route.admission().giveVoice(caller, bell, voice, received);
      if (!passes("voice", verdict)) {
        return null;
      }
      route.mix().accept(voice);
      return voice;
    }

    /** Returns whether the bell may go on. If it may not, this sends its outcome. */
    private boolean passes(String step, Verdict verdict) {
      trace(step, verdict);
      if (verdict != Verdict.ALLOWED) {
        reply.accept(outcome(verdict.fate).build());
      }
      return verdict == Verdict.ALLOWED;
    }

    private void trace(String step, Object result) {
      if (route.trace().isDebugEnabled()) {
        route
            .trace()
            .debug(
                "bell {} of {}: {}: {}",
                bell.getSequence(),
                caller.name(),
                step,
                result instanceof Fate fate ? Text.label(fate) : result);
      }
    }
  }
}
