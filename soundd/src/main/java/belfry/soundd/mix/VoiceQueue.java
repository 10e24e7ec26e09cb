package belfry.soundd.mix;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Carries voices to or from the mix thread with no lock and no allocation. One thread takes. */
final class VoiceQueue {
  private final AtomicReference<@Nullable Voice> added = new AtomicReference<>();
  private @Nullable Voice taken;

  void add(Voice voice) {
    do {
      voice.next = added.get();
    } while (!added.compareAndSet(voice.next, voice));
  }

  /** The oldest voice, or null. */
  @Nullable Voice poll() {
    if (taken == null) {
      for (Voice newest = added.getAndSet(null); newest != null; ) {
        Voice older = newest.next;
        newest.next = taken;
        taken = newest;
        newest = older;
      }
    }
    Voice oldest = taken;
    if (oldest != null) {
      taken = oldest.next;
      oldest.next = null;
    }
    return oldest;
  }
}
