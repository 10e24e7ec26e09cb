package belfry.soundd.ring;

import static java.util.Objects.requireNonNull;

import belfry.common.BellWords;
import belfry.common.Speaker;
import belfry.common.Text;
import belfry.common.posix.Posix;
import belfry.soundd.cache.ClipStore;
import belfry.soundd.library.HostPlaces;
import belfry.soundd.library.Library;
import belfry.soundd.library.Sound;
import belfry.soundd.mix.Clip;
import belfry.soundd.mix.ClipTrack;
import belfry.soundd.mix.Playback;
import belfry.soundd.mix.Track;
import belfry.soundd.mix.Voice;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.Synthesis;
import belfry.v1.Timing;
import java.time.ZoneId;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes a bell to a voice, or to the reason why not. Runs on the caller's thread and never blocks.
 */
public final class Ringer {
  /** What a reload may change. {@code volume} is 0 to 100. */
  public record Tuning(Library library, int volume) {}

  private static final Clip SILENCE = new Clip(new short[20 * Clip.FRAMES_PER_MILLI], 1);

  public final Hush hush = new Hush(System::currentTimeMillis, ZoneId::systemDefault);
  private final HostPlaces places = new HostPlaces(Posix.hostName());
  private final Playback playback;
  private final ClipStore clips;
  private final Ledger ledger;
  private final Choir realChoir = new Choir();
  private volatile @Nullable Tuning tuning;

  public Ringer(Playback playback, ClipStore clips, Ledger ledger) {
    this.playback = playback;
    this.clips = clips;
    this.ledger = ledger;
  }

  public Tuning tuning() {
    return requireNonNull(tuning, "retune comes before the first bell");
  }

  public void retune(Tuning newTuning) {
    tuning = newTuning;
  }

  /** {@code reply} gets one outcome, on any thread. */
  public void ring(Caller caller, BellEvent sent, Consumer<BellOutcome> reply) {
    long now = System.nanoTime();
    if (!isWithinLimits(sent)) {
      ledger.count(Fate.FATE_INVALID, 1);
      reply.accept(Speaker.outcome(sent, Fate.FATE_INVALID));
      return;
    }
    new Ringing(caller, caller.stamp(sent), reply, now).begin();
  }

  /** Plays a sound that came as samples, within the same limits as a bell. Null if it may not. */
  public @Nullable Voice play(Caller caller, String name, Track track, float left, float right) {
    long now = System.nanoTime();
    int volume = Math.round(100 * Math.max(left, right));
    BellEvent bell =
        caller.stamp(BellEvent.newBuilder().setClientClass(name).setVolume(volume).build());
    Consumer<Fate> record =
        fate ->
            ledger.record(
                caller,
                bell,
                BellOutcome.newBuilder().setFate(fate).setSound("its own samples").build());
    Voice voice =
        new Voice(
            track,
            masterGain() * left,
            masterGain() * right,
            now + Speaker.FRESH_NANOS,
            (fate, mixed) -> record.accept(fate));
    Fate fate = hush.judge(bell);
    if (fate == Fate.FATE_PLAYED) {
      fate =
          realChoir.admit(caller.flood, bell, now)
              ? realChoir.seat(caller.flood, bell, voice, now)
              : Fate.FATE_FLOOD;
    }
    if (fate != Fate.FATE_PLAYED) {
      record.accept(fate);
      return null;
    }
    playback.play(voice);
    return voice;
  }

  /** Also fades out whatever is sounding. 0 seconds has no end. */
  public void mute(long seconds) {
    hush.mute(seconds);
    realChoir.silence(System.nanoTime());
  }

  public float masterGain() {
    return tuning().volume() / 100f;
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
            bell.getSound())) {
      if (text.length() > Text.MAX_LENGTH) {
        return false;
      }
    }
    return bell.getGain() >= 0 && bell.getGain() <= 1;
  }

  /** One bell on its way. */
  private final class Ringing implements BiConsumer<Sound, Clip> {
    private final Caller caller;
    private final BellEvent bell;
    private final Consumer<BellOutcome> reply;
    private final long received;
    private final long deadline;
    private final Tuning tuned = tuning();
    private final float gain;

    /** A rehearsal has a choir and a pace of its own, so that it costs no real bell anything. */
    private final Choir choir;

    private final FloodControl flood;

    Ringing(Caller caller, BellEvent bell, Consumer<BellOutcome> reply, long received) {
      this.caller = caller;
      this.bell = bell;
      this.reply = reply;
      this.received = received;
      choir = bell.getRehearsal() ? new Choir() : realChoir;
      flood = bell.getRehearsal() ? new FloodControl(received) : caller.flood;
      deadline =
          Math.min(
              received + Speaker.FRESH_NANOS,
              bell.getDeadlineNanos() == 0 ? Voice.NEVER : bell.getDeadlineNanos());
      gain = (bell.hasGain() ? bell.getGain() : 1) * masterGain();
    }

    void begin() {
      Fate hushed = hush.judge(bell);
      if (gain == 0) {
        drop(Fate.FATE_SILENT);
      } else if (hushed != Fate.FATE_PLAYED) {
        drop(hushed);
      } else if (received > deadline) {
        drop(Fate.FATE_LATE);
      } else if (!choir.admit(flood, bell, received)) {
        drop(Fate.FATE_FLOOD);
      } else if (bell.getRehearsal()) {
        accept(choices().get(0), SILENCE);
      } else if (!clips.fetch(choices(), this)) {
        drop(Fate.FATE_BUSY);
      }
    }

    @Override
    public void accept(Sound sound, Clip clip) {
      long resolved = System.nanoTime();
      float place =
          tuned.library().synthesisFor(bell) == Synthesis.SYNTHESIS_SIGNATURE
              ? places.of(BellWords.host(bell))
              : 0;
      // The same power wherever it is placed.
      float scale = gain / (float) Math.sqrt(1 + place * place);
      Voice voice =
          new Voice(
              new ClipTrack(clip, false),
              scale * (1 - place),
              scale * (1 + place),
              deadline,
              (fate, mixed) -> {
                Timing timing =
                    Timing.newBuilder()
                        .setReceivedNanos(received)
                        .setResolvedNanos(resolved)
                        .setMixedNanos(mixed)
                        .build();
                settle(
                    Speaker.outcome(bell, fate).toBuilder()
                        .setSound(sound.label())
                        .setTiming(timing)
                        .build());
              });
      Fate seating =
          clip.frames() == 0 ? Fate.FATE_SILENT : choir.seat(flood, bell, voice, resolved);
      if (seating != Fate.FATE_PLAYED) {
        drop(seating);
      } else if (bell.getRehearsal()) {
        playback.rehearse(voice);
      } else {
        playback.play(voice);
      }
    }

    private List<Sound> choices() {
      return tuned.library().choices(bell, caller.standing == Caller.Standing.EMBEDDED);
    }

    private void drop(Fate fate) {
      settle(Speaker.outcome(bell, fate));
    }

    private void settle(BellOutcome outcome) {
      if (!bell.getRehearsal()) {
        ledger.record(caller, bell, outcome);
      }
      reply.accept(outcome);
    }
  }
}
