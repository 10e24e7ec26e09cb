package belfry.soundd.sounds;

import belfry.common.Failure;
import belfry.common.Pools;
import belfry.soundd.mix.Clip;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the first of a bell's choices that can be played. A file is decoded and resampled once, on
 * a pool, and then kept in a cache, so a bell whose clip is cached never waits for one that is not.
 *
 * <p>The store has a lock and not an owner, because a cached clip is fetched on whichever thread
 * took the bell, and a hand-off would delay it. No file is read under the lock.
 */
public final class ClipStore implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ClipStore.class);
  private static final int DECODERS = 2;
  private static final int MAX_WAITING = 256;

  /** A rule can build a path from a bell's name, so any number of files may be missing. */
  private static final int MAX_UNREADABLE = 1000;

  /** What is loaded between one reset and the next. A load that a reset overtakes is not kept. */
  private record Generation(int number, Shaping shaping) {}

  /** A bell waits for these, so at a low priority it would be late on a busy machine. */
  private final ExecutorService decoders = Pools.work(DECODERS, MAX_WAITING);

  /** Separate from the decoders, so that no bell waits behind a whole directory. */
  private final ExecutorService preloaders = Pools.background(DECODERS, MAX_WAITING);

  @GuardedBy("this")
  private final ClipCache cache = new ClipCache();

  /** A message for each file that could not be read, by its path. */
  @GuardedBy("this")
  private final Map<String, String> unreadable = new HashMap<>();

  /** The messages from before the last reset, which are not logged again. */
  @GuardedBy("this")
  private Map<String, String> reported = Map.of();

  @GuardedBy("this")
  private Generation generation = new Generation(0, new Shaping(false, false));

  /** Forgets every clip, and gives every unreadable file another chance. */
  public synchronized void reset(long limitBytes, Shaping shaping) {
    generation = new Generation(generation.number() + 1, shaping);
    reported = Map.copyOf(unreadable);
    cache.reset(limitBytes);
    unreadable.clear();
  }

  /**
   * Calls {@code found} at once if the clip is cached, or else later on a decoder's thread. The
   * last choice must be one that cannot fail. Returns false if too many bells wait for a decoder.
   */
  public boolean fetch(List<Sound> choices, BiConsumer<Sound, Clip> found) {
    for (Sound sound : choices) {
      Clip clip = hit(sound);
      if (clip != null) {
        found.accept(sound, clip);
        return true;
      }
      if (!isUnreadable(sound)) {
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

  /** Fills the cache in the background. If that cannot be done, each bell loads its own clip. */
  public void preloadSoon(List<Sound> sounds) {
    Generation wanted = generation();
    try {
      preloaders.execute(() -> preload(sounds, wanted));
    } catch (RejectedExecutionException e) {
      LOG.debug("the sounds are not preloaded: too many scans are waiting");
    }
  }

  /** Loads sounds in order, until one does not fit or the store is reset. */
  void preload(List<Sound> sounds) {
    preload(sounds, generation());
  }

  private void preload(List<Sound> sounds, Generation wanted) {
    for (Sound sound : sounds) {
      if (wanted.number() != generation().number()) {
        return;
      }
      boolean readable = load(sound, false).isPresent();
      if (readable && cached(sound) == null) {
        return;
      }
    }
  }

  /** Tries every sound, so that {@link #problems} is complete. */
  public void examine(List<Sound> sounds) {
    sounds.forEach(sound -> load(sound, false));
  }

  /** The path of each file that was found to be unreadable, and a message that says why. */
  public synchronized Map<String, String> problems() {
    return new TreeMap<>(unreadable);
  }

  public synchronized ClipCache.Usage usage() {
    return cache.usage();
  }

  @Override
  public void close() {
    decoders.shutdown();
    preloaders.shutdown();
  }

  private synchronized @Nullable Clip hit(Sound sound) {
    Clip clip = cache.get(sound.key());
    if (clip != null) {
      cache.countHit();
    }
    return clip;
  }

  private void loadFirst(List<Sound> choices, BiConsumer<Sound, Clip> found) {
    synchronized (this) {
      cache.countMiss();
    }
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
    Clip cached = cached(sound);
    if (cached != null || isUnreadable(sound)) {
      return Optional.ofNullable(cached);
    }
    Generation began = generation();
    try {
      Clip clip = sound.load(began.shaping());
      keep(sound, clip, began, mayEvict);
      return Optional.of(clip);
    } catch (IOException e) {
      noteUnreadable(sound, "cannot play " + sound.origin() + ": " + Failure.reason(e), began);
      return Optional.empty();
    }
  }

  private synchronized void keep(Sound sound, Clip clip, Generation began, boolean mayEvict) {
    if (began.number() == generation.number() && (mayEvict || cache.hasRoomFor(clip))) {
      cache.put(sound.key(), clip);
    }
  }

  private synchronized void noteUnreadable(Sound sound, String message, Generation began) {
    if (began.number() != generation.number()
        || unreadable.size() >= MAX_UNREADABLE
        || isUnreadable(sound)) {
      return;
    }
    unreadable.put(sound.origin(), message);
    if (!message.equals(reported.get(sound.origin()))) {
      LOG.warn("{}", message);
    }
  }

  private synchronized @Nullable Clip cached(Sound sound) {
    return cache.get(sound.key());
  }

  private synchronized boolean isUnreadable(Sound sound) {
    return unreadable.containsKey(sound.origin());
  }

  private synchronized Generation generation() {
    return generation;
  }
}
