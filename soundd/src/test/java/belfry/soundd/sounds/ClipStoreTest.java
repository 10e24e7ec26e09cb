package belfry.soundd.sounds;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.soundd.mix.Clip;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class ClipStoreTest {
  private final ClipStore store = new ClipStore();
  private final List<String> decoded = new CopyOnWriteArrayList<>();

  @Test
  void leastRecentlyUsedClipGoesFirst() throws Exception {
    store.reset(200, new Shaping(false, false));
    for (String name : List.of("a", "b", "a", "c", "a", "b")) {
      fetch(sound(name, 100));
    }
    assertThat(decoded).containsExactly("a", "b", "c", "b");
    assertThat(store.usage()).isEqualTo(new ClipCache.Usage(200, 200, 2, 2, 4));
  }

  @Test
  void clipLargerThanTheCachePushesNothingOut() throws Exception {
    store.reset(200, new Shaping(false, false));
    fetch(sound("small", 100));
    assertThat(fetch(sound("huge", 202)).bytes()).isEqualTo(202);
    fetch(sound("small", 100));
    assertThat(decoded).containsExactly("small", "huge");
  }

  @Test
  void preloadStopsWhenTheCacheIsFull() {
    store.reset(250, new Shaping(false, false));
    store.preload(List.of(sound("a", 100), sound("b", 100), sound("c", 100), sound("d", 100)));
    assertThat(decoded).containsExactly("a", "b", "c");
    assertThat(store.usage().bytes()).isEqualTo(200);
  }

  @Test
  void hitDoesNotWaitForAMiss() throws Exception {
    store.reset(200, new Shaping(false, false));
    fetch(sound("cached", 100));
    Semaphore stuck = new Semaphore(0);
    for (int i = 0; i < 4; i++) {
      store.fetch(
          List.of(
              new Sound.Generated(
                  "slow",
                  () -> {
                    stuck.acquireUninterruptibly();
                    return new Clip(new short[1], 1);
                  })),
          (sound, clip) -> {});
    }
    assertThat(fetch(sound("cached", 100)).bytes()).isEqualTo(100);
    stuck.release(4);
  }

  private Sound sound(String name, int bytes) {
    return new Sound.Generated(
        name,
        () -> {
          decoded.add(name);
          return new Clip(new short[bytes / 2], 1);
        });
  }

  private Clip fetch(Sound sound) throws Exception {
    CompletableFuture<Clip> found = new CompletableFuture<>();
    store.fetch(List.of(sound), (chosen, clip) -> found.complete(clip));
    return found.get(30, SECONDS);
  }
}
