package belfry.agent;

import belfry.common.Owner;
import java.util.ArrayList;
import java.util.List;

/**
 * Word that something has changed, which any thread may give and the event loop passes on. It lets
 * a part be built before the parts that follow it.
 */
final class ChangeSignal {
  private final Owner loop;
  private final List<Runnable> watchers = new ArrayList<>();

  ChangeSignal(Owner loop) {
    this.loop = loop;
  }

  /** Watchers run on the event loop, in the order in which they were added. */
  void watch(Runnable watcher) {
    loop.check();
    watchers.add(watcher);
  }

  /** From any thread. */
  void raise() {
    loop.execute(this::raiseNow);
  }

  void raiseNow() {
    loop.check();
    watchers.forEach(Runnable::run);
  }
}
