package belfry.soundd.web;

import belfry.common.Clock;
import belfry.common.rpc.transport.Transport;
import belfry.soundd.mix.Playback;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;

/**
 * The pages that have shown a secret, and the sound's way to those that listen. It belongs to the
 * network thread, except where a method says otherwise.
 */
final class OpenPages {
  /** The limit is for each link, so that viewers cannot keep the owner out. */
  static final int MAX_PAGES = 64;

  /** How many pages are open, and how many of those have taken the sound over. */
  record Count(int open, int listening) {}

  private final List<Page> pages = new ArrayList<>();
  private final Playback playback;
  private final Clock clock;
  private Secrets secrets = Secrets.NONE;
  private boolean copying;

  /** Volatile, since a status is put together on whichever thread was asked for it. */
  private volatile Count count = new Count(0, 0);

  /** Volatile, since the mix thread reads it to learn which bells were played. */
  private volatile long confirmedStamp;

  OpenPages(Playback playback, Clock clock) {
    this.playback = playback;
    this.clock = clock;
    confirmedStamp = SoundPieces.stamp(clock);
  }

  /** A copy, since sending to a page can close it. */
  List<Page> all() {
    Transport.NETWORK.check();
    return List.copyOf(pages);
  }

  /** Any thread may ask. */
  Count count() {
    return count;
  }

  /** Whether the mix is now going to the pages. Any thread may ask. */
  boolean haveTheSound() {
    return playback.playsOn(PageOutput.class);
  }

  Optional<Access> accessBy(String secret) {
    return secrets.check(secret);
  }

  /** Closes each page whose link is no longer valid. */
  void setSecrets(Secrets newSecrets) {
    secrets = newSecrets;
    for (Page page : all()) {
      if (accessBy(page.secret).isEmpty()) {
        page.close(PageSocket.WRONG_SECRET);
      }
    }
  }

  /** Returns false if too many are open by that page's link. */
  boolean add(Page page) {
    if (having(page.access).count() >= MAX_PAGES) {
      return false;
    }
    pages.add(page);
    changed();
    return true;
  }

  void remove(Page page) {
    pages.remove(page);
    changed();
  }

  void setListening(Page page, boolean on) {
    page.setListening(on);
    changed();
  }

  /** Notes that the page is playing the piece with that stamp. A viewer's word does not count. */
  void confirm(Page page, long stamp) {
    if (page.access == Access.FULL) {
      confirmedStamp = Math.max(confirmedStamp, Math.min(stamp, SoundPieces.stamp(clock)));
    }
  }

  private void changed() {
    int owners = listening(Access.FULL);
    if (owners > 0 && !playback.isTakenOver()) {
      playback.takeOver(() -> new PageOutput(clock, sender(Access.FULL), () -> confirmedStamp));
    } else if (owners == 0 && playback.isTakenOver()) {
      playback.takeOver(null);
    }
    boolean viewersListen = listening(Access.VIEW) > 0;
    if (viewersListen != copying) {
      copying = viewersListen;
      playback.copyTo(
          copying ? new ViewersCopy(new SoundPieces(clock, sender(Access.VIEW))) : null);
    }
    count = new Count(pages.size(), owners);
  }

  private int listening(Access access) {
    return (int) having(access).filter(Page::isListening).count();
  }

  private Stream<Page> having(Access access) {
    return all().stream().filter(page -> page.access == access);
  }

  /** The mix thread calls what this returns. */
  private ObjLongConsumer<byte[]> sender(Access access) {
    return (piece, stamp) -> Transport.NETWORK.execute(() -> send(access, piece, stamp));
  }

  private void send(Access access, byte[] piece, long stamp) {
    having(access).forEach(page -> page.sendSound(piece, stamp));
  }
}
