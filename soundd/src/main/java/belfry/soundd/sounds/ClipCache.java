package belfry.soundd.sounds;

import belfry.soundd.mix.Clip;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An exact LRU cache, bounded by the bytes of its samples. */
public final class ClipCache {
  /** What the cache holds, and how it has done. */
  public record Usage(long bytes, long limitBytes, int clips, long hits, long misses) {}

  @GuardedBy("this")
  private final Map<String, Clip> byRecency = new LinkedHashMap<>(16, 0.75f, true);

  @GuardedBy("this")
  private long limitBytes;

  @GuardedBy("this")
  private long bytes;

  @GuardedBy("this")
  private long hits;

  @GuardedBy("this")
  private long misses;

  /** Empties the cache and gives it a new limit. */
  synchronized void reset(long newLimitBytes) {
    byRecency.clear();
    bytes = 0;
    limitBytes = newLimitBytes;
  }

  synchronized @Nullable Clip get(String key) {
    return byRecency.get(key);
  }

  synchronized void count(boolean hit) {
    hits += hit ? 1 : 0;
    misses += hit ? 0 : 1;
  }

  /** A clip larger than the whole cache is not kept, and pushes nothing out. */
  synchronized void put(String key, Clip clip) {
    if (clip.bytes() > limitBytes) {
      return;
    }
    Clip replaced = byRecency.put(key, clip);
    bytes += clip.bytes() - (replaced == null ? 0 : replaced.bytes());
    for (Iterator<Clip> eldest = byRecency.values().iterator();
        bytes > limitBytes;
        eldest.remove()) {
      bytes -= eldest.next().bytes();
    }
  }

  synchronized Usage usage() {
    return new Usage(bytes, limitBytes, byRecency.size(), hits, misses);
  }
}
