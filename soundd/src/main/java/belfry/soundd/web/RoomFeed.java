package belfry.soundd.web;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.posix.Posix;
import belfry.common.rpc.transport.Transport;
import belfry.v1.AgentInfo;
import belfry.v1.DaemonStatus;
import belfry.v1.ListAgentsRequest;
import belfry.v1.SoundList;
import belfry.v1.StatusRequest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;

/**
 * Keeps each page's status, machines and sounds up to date. It polls only while a page is in view,
 * and sends only what has changed.
 *
 * <p>It belongs to the network thread. Asking the daemon blocks, and sorting a large room would
 * delay bells, so a pool does both and hands back finished messages.
 */
final class RoomFeed {
  private static final int POLL_MILLIS = 2000;

  /** Two refreshes are at least this far apart, however often the pages ask. */
  private static final int MIN_GAP_MILLIS = 150;

  /** The part of each list that a page shows. */
  record View(Excerpt.Query machines, Excerpt.Query assignments, Excerpt.Query sounds) {}

  /** What one refresh found: a message for every page, and the lists for each view. */
  private record Reading(
      PageMessage forAll, Map<View, List<PageMessage>> byView, Optional<SoundList> sounds) {}

  private final Controls controls;
  private final OpenPages pages;
  private final Executor pool;
  private final Clock clock;

  /** Listing the sounds reads files, so a poll uses the last list unless it is out of date. */
  private Optional<SoundList> sounds = Optional.empty();

  private boolean soundsAreOld;
  private boolean asked;
  private boolean reading;
  private Runnable cancelPoll = () -> {};

  RoomFeed(Controls controls, OpenPages pages, Executor pool, Clock clock) {
    this.controls = controls;
    this.pages = pages;
    this.pool = pool;
    this.clock = clock;
  }

  void refreshSoon() {
    Transport.NETWORK.check();
    if (!asked && !reading) {
      Transport.NETWORK.after(MIN_GAP_MILLIS, this::refresh);
    }
    asked = true;
  }

  /** As {@link #refreshSoon}, and lists the sounds again. */
  void refreshAllSoon() {
    soundsAreOld = true;
    refreshSoon();
  }

  private void refresh() {
    asked = false;
    cancelPoll.run();
    if (pages.all().isEmpty()) {
      return;
    }
    Set<View> views =
        pages.all().stream().flatMap(page -> page.view().stream()).collect(Collectors.toSet());
    if (!views.isEmpty()) {
      cancelPoll = Transport.NETWORK.after(POLL_MILLIS, this::refreshSoon);
    }
    Optional<SoundList> known = soundsAreOld ? Optional.empty() : sounds;
    soundsAreOld = false;
    reading = true;
    pool.execute(
        () -> {
          Reading found = read(views, known);
          Transport.NETWORK.execute(() -> show(found));
        });
  }

  private void show(Reading found) {
    reading = false;
    sounds = found.sounds();
    for (Page page : pages.all()) {
      page.show(found.forAll());
      page.view().map(found.byView()::get).orElse(List.of()).forEach(page::show);
    }
    if (asked) {
      Transport.NETWORK.after(MIN_GAP_MILLIS, this::refresh);
    }
  }

  /** Runs on the pool. */
  private Reading read(Set<View> views, Optional<SoundList> known) {
    try {
      DaemonStatus status =
          Controls.call(controls.service()::getStatus, StatusRequest.getDefaultInstance());
      PageMessage master = PageMessage.of("master", RoomRows.master(status, pages.haveTheSound()));
      List<AgentInfo> agents = agents();
      SoundList listed = known.orElseGet(controls::sounds);
      Map<View, List<PageMessage>> byView = new HashMap<>();
      for (View view : views) {
        byView.put(
            view,
            List.of(
                PageMessage.of(
                    "machines", RoomRows.machines(agents, controls.isSeat(), view.machines())),
                PageMessage.of("sounds", RoomRows.sounds(listed.getSoundsList(), view.sounds())),
                PageMessage.of(
                    "assignments",
                    RoomRows.assignments(listed.getAssignmentsList(), view.assignments())),
                PageMessage.of("fault", "")));
      }
      return new Reading(master, byView, Optional.of(listed));
    } catch (Failure failure) {
      return new Reading(PageMessage.of("fault", failure.getMessage()), Map.of(), known);
    } catch (RuntimeException bug) {
      // Nothing that a page asks for may end the daemon.
      LoggerFactory.getLogger(RoomFeed.class).error("internal error in a page's lists", bug);
      return new Reading(PageMessage.of("fault", "internal error"), Map.of(), known);
    }
  }

  private List<AgentInfo> agents() {
    if (controls.isSeat()) {
      return List.of(
          RoomRows.seat(Posix.hostName(), controls.log().history(), clock.epochMillis()));
    }
    ListAgentsRequest request = ListAgentsRequest.newBuilder().setByMinute(true).build();
    return Controls.call(controls.service()::listAgents, request).getAgentsList();
  }
}
