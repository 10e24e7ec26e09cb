package belfry.soundd.mix;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.common.Owner;
import belfry.common.bell.Speaker;
import belfry.v1.Fate;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one open output fed from the mixer, and lets it rest in silence. It belongs to the mix
 * thread, which is the thread that makes it.
 *
 * <p>A bell counts as played only once the output has taken its first samples and asked for more.
 * So the bells that a stalled sound server swallows are counted as dropped.
 */
final class OutputFeeder {
  /**
   * How much silence follows a sound, beyond the buffer's length, so that resting does not cut off
   * its end.
   */
  private static final int TAIL_FRAMES = 40 * Clip.FRAMES_PER_MILLI;

  /** A sound's first write is short, so that it leaves sooner. */
  static final int FIRST_FRAMES = 15 * Clip.FRAMES_PER_MILLI;

  private static final int STALL_CHECK_MILLIS = 200;

  private final Thread mixThread = Thread.currentThread();
  private final Output output;
  private final Clock clock;
  private final Consumer<Voice> settled;
  private final AtomicLong underruns;
  private final IntSupplier leadInMillis;
  private final Mixer mixer = new Mixer();
  private final short[] block = new short[2 * Mixer.MAX_FRAMES];

  /** Voices whose first block the output has not yet shown that it took. */
  private final List<Voice> unconfirmed = new ArrayList<>(Mixer.CAPACITY);

  private @Nullable MixCopy copy;
  private boolean resting = true;
  private int silentFrames;

  /**
   * The room that was left after the last write. More room than this shows that the output is
   * playing.
   */
  private int roomLeft;

  private long lastProgress;

  /**
   * The lead-in is silence that gives a sleeping device time to wake. This is its length in the
   * present run, and {@link #leadInFrames} is how much is still to be written.
   */
  private long leadInNanos;

  private int leadInFrames;

  OutputFeeder(
      Output output,
      Clock clock,
      Consumer<Voice> settled,
      AtomicLong underruns,
      IntSupplier leadInMillis) {
    this.output = output;
    this.clock = clock;
    lastProgress = clock.nanos() - TimeUnit.HOURS.toNanos(1);
    this.leadInMillis = leadInMillis;
    this.settled = settled;
    this.underruns = underruns;
  }

  void copyTo(@Nullable MixCopy newCopy) {
    copy = newCopy;
  }

  void add(Voice voice, long now) {
    checkThread();
    if (now > voice.deadline) {
      drop(voice, Fate.FATE_LATE);
    } else if (mixer.isFull() || unconfirmed.size() == Mixer.CAPACITY) {
      drop(voice, Fate.FATE_BUSY);
    } else {
      mixer.add(voice);
      unconfirmed.add(voice);
    }
  }

  /** Writes what the output has room for; returns how long to wait before the next step. */
  int step(long now) throws IOException {
    checkThread();
    if (mixer.isSilent() && resting) {
      return Output.NO_TIMEOUT;
    }
    boolean starting = !mixer.isSilent() && (resting || silentFrames >= output.bufferFrames());
    if (starting) {
      startRun(now);
    } else if (now - lastProgress > Speaker.FRESH_NANOS + leadInNanos + output.graceNanos()) {
      throw new IOException("it stopped taking samples");
    } else {
      joinUnheardFrames(now);
    }
    int room = output.room();
    int frames = Math.min(room, starting ? FIRST_FRAMES : Mixer.MAX_FRAMES);
    if (room > roomLeft && !starting) {
      lastProgress = now;
      confirmMixedVoices();
    }
    if (frames > 0) {
      roomLeft = room - frames;
      int sounded = render(frames, now);
      stampMixedVoices();
      output.write(block, frames);
      if (copy != null) {
        copy.write(block, frames);
      }
      if (output.ranDry() && !starting && sounded > 0) {
        underruns.incrementAndGet();
      }
      silentFrames = starting || sounded > 0 ? frames - sounded : silentFrames + frames;
    }
    if (mixer.isSilent()
        && unconfirmed.isEmpty()
        && silentFrames >= output.bufferFrames() + TAIL_FRAMES) {
      output.rest();
      endCopiedRun();
      resting = true;
      return Output.NO_TIMEOUT;
    }
    return room > frames ? 0 : STALL_CHECK_MILLIS;
  }

  /** Drops every voice, since the output is gone and a bell must not sound late on the next one. */
  void abandon() {
    checkThread();
    endCopiedRun();
    mixer.clear();
    while (!unconfirmed.isEmpty()) {
      drop(unconfirmed.remove(0), Fate.FATE_NO_OUTPUT);
    }
  }

  private void checkThread() {
    Owner.require(Thread.currentThread().equals(mixThread), "the mix thread");
  }

  /** Begins a run of sound. If the device is asleep, the run begins with the lead-in. */
  private void startRun(long now) throws IOException {
    int wanted = resting ? leadInMillis.getAsInt() : 0;
    int millis = wanted > 0 && output.isAsleep(now - lastProgress) ? wanted : 0;
    leadInNanos = MILLISECONDS.toNanos(millis);
    leadInFrames = millis * Clip.FRAMES_PER_MILLI + output.lostFrames();
    output.start();
    endCopiedRun();
    mixer.restart();
    resting = false;
    lastProgress = now;
  }

  private void endCopiedRun() {
    if (copy != null) {
      copy.endRun();
    }
  }

  /**
   * Mixes new voices into the frames that are buffered and not yet heard, so that they do not wait
   * behind those.
   */
  private void joinUnheardFrames(long now) throws IOException {
    int frames = Math.min(mixer.joinableFrames(), output.rewritableFrames());
    if (frames > 0) {
      int sounded = mixer.join(block, frames, now - leadInNanos);
      stampMixedVoices();
      output.rewrite(block, frames);
      if (copy != null) {
        copy.rewrite(block, frames);
      }
      silentFrames = Math.min(silentFrames, frames - sounded);
    }
  }

  private int render(int frames, long now) {
    int lead = Math.min(leadInFrames, frames);
    leadInFrames -= lead;
    // A lead-in delays the voices, so it must delay the times at which they are cut too.
    int sounded = mixer.render(block, frames - lead, now - leadInNanos + output.aheadNanos());
    if (lead > 0) {
      System.arraycopy(block, 0, block, 2 * lead, 2 * (frames - lead));
      Arrays.fill(block, 0, 2 * lead, (short) 0);
    }
    return lead + sounded;
  }

  private void confirmMixedVoices() {
    while (!unconfirmed.isEmpty()
        && unconfirmed.get(0).mixedNanos != 0
        && unconfirmed.get(0).mixedNanos <= output.confirmedNanos()) {
      Voice heard = unconfirmed.remove(0);
      heard.fate = Fate.FATE_PLAYED;
      settled.accept(heard);
    }
  }

  private void stampMixedVoices() {
    long mixed = clock.nanos();
    for (int i = unconfirmed.size() - 1; i >= 0 && unconfirmed.get(i).mixedNanos == 0; i--) {
      unconfirmed.get(i).mixedNanos = mixed;
    }
  }

  private void drop(Voice voice, Fate fate) {
    voice.end();
    voice.fate = fate;
    settled.accept(voice);
  }
}
