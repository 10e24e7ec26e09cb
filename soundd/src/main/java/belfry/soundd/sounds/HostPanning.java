package belfry.soundd.sounds;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * Gives each host a place from left to right. Ours is in the middle, and the name of any other
 * chooses its place. It has a lock, since it is asked on whichever thread found a bell's clip.
 */
public final class HostPanning {
  private static final float[] PLACES = {-0.9f, 0.9f, -0.6f, 0.6f, -0.3f, 0.3f};

  @GuardedBy("this")
  private final Map<String, Float> taken = new HashMap<>();

  public HostPanning(String ownHost) {
    taken.put(shortName(ownHost), 0f);
    taken.put("", 0f);
  }

  /** From -1, the left, to 1. Two hosts share a place only once every place is taken. */
  public synchronized float of(String host) {
    String name = shortName(host);
    Float known = taken.get(name);
    if (known != null) {
      return known;
    }
    int preferred = (int) (Tune.seed(name) % PLACES.length);
    for (int i = 0; i < PLACES.length; i++) {
      float place = PLACES[(preferred + i) % PLACES.length];
      if (!taken.containsValue(place)) {
        taken.put(name, place);
        return place;
      }
    }
    return PLACES[preferred];
  }

  private static String shortName(String host) {
    return host.toLowerCase(Locale.ROOT).split("\\.", -1)[0];
  }
}
