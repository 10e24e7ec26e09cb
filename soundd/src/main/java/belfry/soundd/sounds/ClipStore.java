package belfry.soundd.sounds;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Failure;
import belfry.common.Threads;
import belfry.soundd.mix.Clip;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the first of a bell's choices that can be played. A miss never holds up a hit. */
public final class ClipStore implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ClipStore.class);
  private static final int DECODERS = 2;
  private static final int MAX_WAITING = 256;

  /**
   * A rule can build a path from a bell's name, so there is no end to the files that may be
   * missing.
   */
  private static final int MAX_UNREADABLE = 1000;

  private final ClipCache cache = new ClipCache();
  private final Map<String, String> unreadable = new ConcurrentSkipListMap<>();
  private final ThreadPoolExecutor decoders =
      new ThreadPoolExecutor(
          DECODERS,
          DECODERS,
          0,
          SECONDS,
          new ArrayBlockingQueue<>(MAX_WAITING),
          Threads.lowPriority("decode"));

  /** Goes up at each reset, so that a decode from before it is not kept. */
  @GuardedBy("this")
  private int generation;

  private volatile Shaping shaping = new Shaping(false, false);

  /** The problems from before the last reset, which need not be told again. */
  @GuardedBy("this")
  private Map<String, String> reported = Map.of();

  /** Forgets every clip, and gives every unreadable file another chance. */
  public synchronized void reset(long limitBytes, Shaping newShaping) {
    shaping = newShaping;
    reported = Map.copyOf(unreadable);
    generation++;
    cache.reset(limitBytes);
    unreadable.clear();
  }

  /**
   * Calls {@code found} at once on a hit, else later on a decoder's thread. The last choice must be
   * one that cannot fail. Returns false if too many bells are waiting for a decoder.
   */
  public boolean fetch(List<Sound> choices, BiConsumer<Sound, Clip> found) {
    for (Sound sound : choices) {
      Clip clip = cache.get(sound.key());
      if (clip != null) {
        cache.count(true);
        found.accept(sound, clip);
        return true;
      }
      if (!unreadable.containsKey(sound.origin())) {
        break;
      }
    }
    try {
      decoders.execute(() -> loadFirst(choices, found));
      return true;
    } catch (RejectedExecutionException e) {
      return false;
    }
  }

  /** Loads sounds in order until one does not fit. */
  public void preload(List<Sound> sounds) {
    for (Sound sound : sounds) {
      if (!load(sound, false).map(clip -> cache.get(sound.key()) != null).orElse(true)) {
        return;
      }
    }
  }

  /** Tries every sound, so that {@link #problems} is complete. */
  public void examine(List<Sound> sounds) {
    sounds.forEach(sound -> load(sound, false));
  }

  /** Each file found to be unreadable, and a message that says why. */
  public Map<String, String> problems() {
    return new TreeMap<>(unreadable);
  }

  public ClipCache.Usage usage() {
    return cache.usage();
  }

  @Override
  public void close() {
    decoders.shutdown();
  }

  private void loadFirst(List<Sound> choices, BiConsumer<Sound, Clip> found) {
    cache.count(false);
    for (Sound sound : choices) {
      Optional<Clip> clip = load(sound, true);
      if (clip.isPresent()) {
        found.accept(sound, clip.get());
        return;
      }
    }
    throw new IllegalArgumentException("the last choice of sound failed");
  }

  private Optional<Clip> load(Sound sound, boolean mayEvict) {
    Clip cached = cache.get(sound.key());
    if (cached != null || unreadable.containsKey(sound.origin())) {
      return Optional.ofNullable(cached);
    }
    int began = generation();
    try {
      Clip clip = sound.load(shaping);
      synchronized (this) {
        ClipCache.Usage usage = cache.usage();
        if (began == generation
            && (mayEvict || usage.bytes() + clip.bytes() <= usage.limitBytes())) {
          cache.put(sound.key(), clip);
        }
      }
      return Optional.of(clip);
    } catch (IOException e) {
      String message = "cannot play " + sound.origin() + ": " + Failure.reason(e);
      synchronized (this) {
        if (began == generation
            && unreadable.size() < MAX_UNREADABLE
            && unreadable.putIfAbsent(sound.origin(), message) == null
            && !message.equals(reported.get(sound.origin()))) {
          LOG.warn("{}", message);
        }
      }
      return Optional.empty();
    }
  }

  private synchronized int generation() {
    return generation;
  }
}
