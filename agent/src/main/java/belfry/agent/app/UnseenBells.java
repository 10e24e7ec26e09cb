package belfry.agent.app;

import belfry.agent.bell.Bell;
import belfry.agent.bell.TmuxWindow;
import belfry.agent.desktop.Desktop;
import belfry.agent.identify.Tmux;
import belfry.common.Scheduler;
import belfry.common.Threads;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The windows that rang while they lacked the focus, and have not had it since. Runs on the event
 * thread.
 */
final class UnseenBells {
  private static final int MAX_REMEMBERED = 64;

  /** The question about the focus waits this long, to stay out of the sound's way. */
  private static final int DELAY_MILLIS = 20;

  private final Supplier<Desktop> desktop;
  private final Scheduler timers;

  /** The latest first. */
  private final Deque<Bell> unseen = new ArrayDeque<>();

  private final List<Bell> unjudged = new ArrayList<>();

  UnseenBells(Supplier<Desktop> desktop, Scheduler timers) {
    this.desktop = desktop;
    this.timers = timers;
  }

  void rang(Bell bell) {
    if (bell.program().window() != 0 && unjudged.size() < MAX_REMEMBERED) {
      if (unjudged.isEmpty()) {
        timers.after(DELAY_MILLIS, this::judge);
      }
      unjudged.removeIf(earlier -> isSamePlace(earlier, bell));
      unjudged.add(bell);
    }
  }

  /** A hidden tmux window is not seen by a look at its terminal. */
  void seen(int window) {
    unseen.removeIf(bell -> bell.program().window() == window && !bell.job().isHidden());
  }

  void forgetAll() {
    unseen.clear();
    unjudged.clear();
  }

  /** Returns the bell whose window was raised. */
  Optional<Bell> goToLatest() {
    judge();
    Bell latest = unseen.poll();
    while (latest != null && !goTo(latest)) {
      latest = unseen.poll();
    }
    return Optional.ofNullable(latest);
  }

  /** Returns false if its window has gone. */
  boolean goTo(Bell bell) {
    unseen.removeIf(earlier -> isSamePlace(earlier, bell));
    bell.job().tmux().ifPresent(window -> Threads.start("tmux", () -> Tmux.select(window)));
    return bell.program().window() != 0 && desktop.get().raise(bell.program().window());
  }

  private void judge() {
    for (Bell bell : unjudged) {
      unseen.removeIf(earlier -> isSamePlace(earlier, bell));
      if (bell.job().isHidden() || !desktop.get().hasFocus(bell)) {
        unseen.push(bell);
        desktop.get().watchFocus(bell.program().window());
      }
    }
    unjudged.clear();
    while (unseen.size() > MAX_REMEMBERED) {
      unseen.removeLast();
    }
  }

  private static boolean isSamePlace(Bell one, Bell other) {
    return one.program().window() == other.program().window()
        && one.job()
            .tmux()
            .map(TmuxWindow::target)
            .equals(other.job().tmux().map(TmuxWindow::target));
  }
}
