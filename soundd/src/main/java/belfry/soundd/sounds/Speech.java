package belfry.soundd.sounds;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Pools;
import belfry.common.Programs;
import belfry.common.Threads;
import belfry.common.paths.UserPaths;
import belfry.soundd.mix.Clip;
import belfry.soundd.mix.Voice;
import belfry.soundd.sounds.decode.ClipBuilder;
import belfry.soundd.sounds.decode.Decoder;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Speaks phrases with espeak-ng. A pool of one thread makes each phrase, and waits for it to be
 * heard before it begins the next.
 */
public final class Speech {
  private static final Logger LOG = LoggerFactory.getLogger(Speech.class);
  private static final String PROGRAM = "espeak-ng";
  private static final int MAX_WAITING = 8;
  private static final int MAX_CHARACTERS = 200;
  private static final int MAX_BYTES = 4 << 20;
  private static final int MAKING_MILLIS = 3000;
  private static final int LOOK_MILLIS = 20;

  /** A phrase that cannot begin this soon after its bell is dropped. */
  private static final long FRESH_NANOS = SECONDS.toNanos(3);

  /** No clip is this long, so a voice that is not over by then was lost with its output. */
  private static final long LONGEST_NANOS = SECONDS.toNanos(ClipBuilder.MAX_SECONDS + 5);

  private final Clock clock;
  private final Executor pool = Pools.background(1, MAX_WAITING);

  // Any thread may call say(), which must answer at once, so these two are shared.
  private final Set<String> waiting = ConcurrentHashMap.newKeySet();
  private volatile boolean broken;

  public Speech(Clock clock) {
    this.clock = clock;
  }

  /**
   * Queues a phrase, and returns false if it will surely not be spoken. {@code play} is later given
   * the clip, and returns its voice, or null if it may not sound.
   */
  public boolean say(String phrase, Function<Clip, @Nullable Voice> play) {
    // espeak-ng takes brackets and control characters for commands.
    String text =
        phrase
            .substring(0, Math.min(phrase.length(), MAX_CHARACTERS))
            .replaceAll("[\\p{Cntrl}\\[\\]]", " ");
    long deadline = clock.nanos() + FRESH_NANOS;
    if (text.isBlank() || !waiting.add(text)) {
      return false;
    }
    try {
      pool.execute(() -> speak(text, deadline, play));
      return !broken;
    } catch (RejectedExecutionException full) {
      waiting.remove(text);
      return false;
    }
  }

  private void speak(String text, long deadline, Function<Clip, @Nullable Voice> play) {
    Clip clip = clock.nanos() < deadline ? make(text) : null;
    waiting.remove(text);
    if (clip == null || clock.nanos() > deadline) {
      return;
    }
    long latestEnd = clock.nanos() + LONGEST_NANOS;
    Voice voice = play.apply(clip);
    // A voice may be cut short, as by a mute, so its end is looked for and not calculated.
    while (voice != null && !voice.isSilentAt(clock.nanos()) && clock.nanos() < latestEnd) {
      Threads.pause(LOOK_MILLIS);
    }
  }

  private @Nullable Clip make(String text) {
    try {
      Clip clip =
          Decoder.decode(
              Programs.run(
                  Programs.builder(List.of(PROGRAM, "-b", "1", "--stdin", "--stdout")),
                  // espeak-ng 1.51 drops the last byte that it reads.
                  (text + "\n").getBytes(UTF_8),
                  MAX_BYTES,
                  MAKING_MILLIS));
      broken = false;
      return new Shaping(true, true).apply(clip);
    } catch (IOException | UnsatisfiedLinkError | NoClassDefFoundError e) {
      if (!broken) {
        LOG.warn(
            "cannot speak: {}",
            UserPaths.program(PROGRAM).isEmpty()
                ? "install the package " + PROGRAM
                : Failure.reason(e));
      }
      broken = true;
      return null;
    }
  }
}
