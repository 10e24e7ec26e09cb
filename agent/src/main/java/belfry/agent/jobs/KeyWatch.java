package belfry.agent.jobs;

import belfry.agent.bell.Tty;
import belfry.agent.source.EventLoop;
import belfry.common.posix.Inotify;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Takes an entry off the list when a key is read at its tty, or the tty closes. That notices an
 * answer to a question, or the next command, in any program and without a hook. The event loop owns
 * it.
 */
final class KeyWatch {
  /**
   * A new prompt reads what was typed ahead, and the terminal's replies to its queries. Those reads
   * do not mean that the user is back, so a tty is watched only after this time.
   */
  private static final int SETTLE_MILLIS = 250;

  private final EventLoop loop;
  private final TtyWatch ttys;
  private final Set<WaitingBell> known = new HashSet<>();
  private final Set<WaitingBell> settled = new HashSet<>();

  KeyWatch(WaitingList list, EventLoop loop) {
    this.loop = loop;
    ttys =
        new TtyWatch(
            loop,
            Inotify.READ,
            tty ->
                list.remove(entry -> settled.contains(entry) && entry.place().tty().equals(tty)));
  }

  void follow(List<WaitingBell> entries) {
    loop.check();
    known.retainAll(entries);
    settled.retainAll(entries);
    for (WaitingBell entry : entries) {
      if (entry.place().tty().isKnown() && known.add(entry)) {
        loop.after(SETTLE_MILLIS, () -> settle(entry));
      }
    }
    watchSettled();
  }

  private void settle(WaitingBell entry) {
    if (known.contains(entry)) {
      settled.add(entry);
      watchSettled();
    }
  }

  private void watchSettled() {
    Set<Tty> wanted =
        settled.stream().map(entry -> entry.place().tty()).collect(Collectors.toSet());
    ttys.watch(wanted);
  }
}
