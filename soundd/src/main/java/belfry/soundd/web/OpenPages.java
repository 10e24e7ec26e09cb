package belfry.soundd.web;

import belfry.common.Clock;
import belfry.common.rpc.transport.Transport;
import belfry.soundd.mix.Playback;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ObjLongConsumer;

/**
 * The pages that have shown a secret, and the sound's way to those that listen. It is changed only
 * on the network thread.
 */
final class OpenPages {
  /** For each link, so that viewers cannot keep the owner out. */
  static final int MAX_PAGES = 64;

  private final List<Page> pages = new CopyOnWriteArrayList<>();
  private final Playback playback;
  private final Clock clock;
  private boolean copying;
  private volatile long confirmedStamp;

  OpenPages(Playback playback, Clock clock) {
    this.playback = playback;
    this.clock = clock;
    confirmedStamp = SoundPieces.stamp(clock);
  }

  List<Page> all() {
    return pages;
  }

  /** Returns false if there are too many. */
  boolean add(Page page) {
    return pages.stream().filter(other -> other.access == page.access).count() < MAX_PAGES
        && pages.add(page);
  }

  void remove(Page page) {
    pages.remove(page);
    routeSound();
  }

  int listening(Access access) {
    return (int) pages.stream().filter(page -> page.access == access && page.isListening()).count();
  }

  /** For when a page has begun or ceased to listen. */
  void routeSound() {
    if ((listening(Access.FULL) > 0) != playback.isTakenOver()) {
      playback.takeOver(
          playback.isTakenOver()
              ? null
              : () -> new PageOutput(clock, sender(Access.FULL), () -> confirmedStamp));
    }
    if ((listening(Access.VIEW) > 0) != copying) {
      copying = !copying;
      playback.copyTo(
          copying ? new ViewersCopy(new SoundPieces(clock, sender(Access.VIEW))) : null);
    }
  }

  /** That page is playing the piece with that stamp. */
  void confirm(Page page, long stamp) {
    if (page.access == Access.FULL) {
      confirmedStamp = Math.max(confirmedStamp, Math.min(stamp, SoundPieces.stamp(clock)));
    }
  }

  private ObjLongConsumer<byte[]> sender(Access access) {
    return (piece, stamp) ->
        Transport.loop()
            .execute(
                () ->
                    pages.stream()
                        .filter(page -> page.access == access)
                        .forEach(page -> page.sendSound(piece, stamp)));
  }
}
