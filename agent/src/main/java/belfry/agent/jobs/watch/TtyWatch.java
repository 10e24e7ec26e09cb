package belfry.agent.jobs.watch;

import belfry.agent.bell.Tty;
import belfry.agent.source.EventLoop;
import belfry.agent.source.Source;
import belfry.common.posix.Inotify;
import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Watches some ttys, and reports once when each is next used or closes. It learns only that the tty
 * was used, and never what was typed or shown. The event loop owns it.
 */
final class TtyWatch implements Source {
  private final EventLoop loop;
  private final int uses;
  private final Consumer<Tty> used;
  private final Map<Integer, Tty> watches = new HashMap<>();

  /** Made when first needed, and then kept, because closing an inotify stalls for milliseconds. */
  private @Nullable Inotify inotify;

  /** {@code uses} is one of {@link Inotify}'s events. */
  TtyWatch(EventLoop loop, int uses, Consumer<Tty> used) {
    this.loop = loop;
    this.uses = uses;
    this.used = used;
  }

  /** Watches these and no others. */
  void watch(Set<Tty> ttys) {
    if (ttys.isEmpty() && watches.isEmpty()) {
      return;
    }
    Inotify open = inotify == null ? new Inotify() : inotify;
    inotify = open;
    Map.copyOf(watches)
        .forEach(
            (watch, tty) -> {
              if (!ttys.contains(tty)) {
                open.remove(watch);
                watches.remove(watch);
              }
            });
    for (Tty tty : ttys) {
      if (tty.isPseudo() && !watches.containsValue(tty)) {
        int watch = open.add(tty.path(), uses | Inotify.ONCE);
        if (watch >= 0) {
          watches.put(watch, tty);
        } else if (!new File(tty.path()).exists()) {
          loop.execute(() -> used.accept(tty));
        }
      }
    }
    loop.remove(this);
    if (!watches.isEmpty()) {
      loop.add(this);
    }
  }

  @Override
  public boolean step() {
    List<Inotify.Report> reported = inotify == null ? List.of() : inotify.take();
    for (Inotify.Report report : reported) {
      Tty tty = watches.remove(report.watch());
      if (tty != null) {
        used.accept(tty);
      }
    }
    if (watches.isEmpty()) {
      loop.remove(this);
    }
    return !reported.isEmpty();
  }

  @Override
  public int[] descriptors() {
    return inotify == null ? new int[0] : new int[] {inotify.descriptor()};
  }
}
