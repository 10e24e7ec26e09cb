package belfry.soundd.sounds;

import belfry.soundd.mix.Clip;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A cache that drops exactly its least recently used clip, and is bounded by the bytes of its
 * samples. Guarded by the {@link ClipStore}.
 */
public final class ClipCache {
  /** What the cache holds, and how it has done. */
  public record Usage(long bytes, long limitBytes, int clips, long hits, long misses) {}

  private final Map<String, Clip> byRecency = new LinkedHashMap<>(16, 0.75f, true);

  private long limitBytes;

  private long bytes;

  private long hits;

  private long misses;

  /** Empties the cache and gives it a new limit. */
  void reset(long newLimitBytes) {
    byRecency.clear();
    bytes = 0;
    limitBytes = newLimitBytes;
  }

  @Nullable Clip get(String key) {
    return byRecency.get(key);
  }

  void countHit() {
    hits++;
  }

  void countMiss() {
    misses++;
  }

  boolean hasRoomFor(Clip clip) {
    return bytes + clip.bytes() <= limitBytes;
  }

  /** A clip larger than the whole cache is not kept, and pushes nothing out. */
  void put(String key, Clip clip) {
    if (clip.bytes() > limitBytes) {
      return;
    }
    Clip replaced = byRecency.put(key, clip);
    bytes += clip.bytes() - (replaced == null ? 0 : replaced.bytes());
    Iterator<Clip> eldest = byRecency.values().iterator();
    while (bytes > limitBytes) {
      bytes -= eldest.next().bytes();
      eldest.remove();
    }
  }

  Usage usage() {
    return new Usage(bytes, limitBytes, byRecency.size(), hits, misses);
  }
}
