package belfry.agent.jobs.view;

import belfry.agent.bell.Pane;
import belfry.agent.identify.place.Multiplexer;
import belfry.agent.identify.place.PlaceFinder;
import belfry.agent.jobs.Job;
import belfry.agent.jobs.Jobs;
import belfry.common.Owner;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Gives each multiplexer's window the most urgent state of its jobs, for the user to show as a
 * badge.
 */
public final class Badges {
  private static final int RETRY_MILLIS = 2000;

  private final PlaceFinder places;
  private final CleanupAtExit cleanup;
  private final Owner loop;
  private final LatestValue<Map<Pane, String>> badges = new LatestValue<>(this::write);

  /** The event loop owns this. */
  private Map<Pane, String> wanted = Map.of();

  /** Only the writer uses this. A window whose write may have failed has an empty word. */
  private final Map<Pane, String> written = new HashMap<>();

  public Badges(PlaceFinder places, CleanupAtExit cleanup, Owner loop) {
    this.places = places;
    this.cleanup = cleanup;
    this.loop = loop;
  }

  public void follow(Jobs jobs) {
    Map<Pane, String> next = new HashMap<>();
    for (Job job : jobs.listed()) {
      job.place()
          .pane()
          .filter(pane -> !pane.window().isEmpty())
          .ifPresent(pane -> next.putIfAbsent(pane.wholeWindow(), job.state().word()));
    }
    if (!next.equals(wanted)) {
      wanted = Map.copyOf(next);
      badges.offer(wanted);
    }
  }

  private void write(Map<Pane, String> words) {
    Set<Pane> windows = new HashSet<>(written.keySet());
    windows.addAll(words.keySet());
    boolean allDone = true;
    for (Pane window : windows) {
      String word = words.getOrDefault(window, "");
      if (!word.equals(written.get(window)) || word.isEmpty()) {
        allDone &= write(window, word);
      }
    }
    if (!allDone) {
      loop.execute(() -> loop.after(RETRY_MILLIS, () -> badges.offer(wanted)));
    }
  }

  /** Returns false if the multiplexer did not answer. */
  private boolean write(Pane window, String word) {
    Optional<Multiplexer> multiplexer = places.multiplexerOf(window.serverPid());
    multiplexer.ifPresent(one -> cleanup.put(window, one.badgeCommand(window, "")));
    boolean isDone = multiplexer.isEmpty() || multiplexer.get().setBadge(window, word);
    written.put(window, isDone ? word : "");
    if (isDone && word.isEmpty()) {
      written.remove(window);
      cleanup.remove(window);
    }
    return isDone;
  }
}
