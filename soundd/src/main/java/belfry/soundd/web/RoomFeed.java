package belfry.soundd.web;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.posix.Posix;
import belfry.v1.AgentInfo;
import belfry.v1.ListAgentsRequest;
import belfry.v1.SoundInfo;
import belfry.v1.StatusRequest;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Keeps each page's status, machines and sounds up to date. It polls only while a page is in view,
 * and sends only what has changed.
 */
final class RoomFeed {
  private static final int POLL_MILLIS = 2000;

  /** However often the pages ask. */
  private static final int MIN_GAP_MILLIS = 150;

  /** The part of each list that a page shows. */
  record View(Excerpt.Query machines, Excerpt.Query sounds) {}

  private final Controls controls;
  private final List<Page> pages;
  private final ScheduledExecutorService thread;
  private final Clock clock;
  private final AtomicBoolean asked = new AtomicBoolean();

  /** Listing them reads files, so it is not part of each poll. */
  private final AtomicBoolean soundsAreOld = new AtomicBoolean(true);

  private List<SoundInfo> sounds = List.of();
  private Future<?> nextPoll = CompletableFuture.completedFuture(true);

  RoomFeed(Controls controls, List<Page> pages, ScheduledExecutorService thread, Clock clock) {
    this.controls = controls;
    this.pages = pages;
    this.thread = thread;
    this.clock = clock;
  }

  /** From any thread. */
  void refreshSoon() {
    if (!asked.getAndSet(true)) {
      Future<?> unused = thread.schedule(this::refresh, MIN_GAP_MILLIS, MILLISECONDS);
    }
  }

  /** The sounds too. From any thread. */
  void refreshAllSoon() {
    soundsAreOld.set(true);
    refreshSoon();
  }

  private void refresh() {
    asked.set(false);
    nextPoll.cancel(false);
    if (pages.isEmpty()) {
      return;
    }
    if (pages.stream().anyMatch(page -> page.view != null)) {
      nextPoll = thread.schedule(this::refreshSoon, POLL_MILLIS, MILLISECONDS);
    }
    try {
      RoomRows.Master master =
          RoomRows.master(
              Controls.call(controls.service()::getStatus, StatusRequest.getDefaultInstance()));
      List<AgentInfo> agents = agents();
      if (soundsAreOld.getAndSet(false)) {
        sounds = controls.sounds();
      }
      for (Page page : pages) {
        View view = page.view;
        show(page, "master", master);
        if (view != null) {
          show(page, "machines", RoomRows.machines(agents, controls.isSeat(), view.machines()));
          show(page, "sounds", RoomRows.sounds(sounds, view.sounds()));
          show(page, "fault", "");
        }
      }
    } catch (Failure failure) {
      pages.forEach(page -> show(page, "fault", failure.getMessage()));
    }
  }

  private List<AgentInfo> agents() {
    return controls.isSeat()
        ? List.of(RoomRows.seat(Posix.hostName(), controls.log().history(), clock.epochMillis()))
        : Controls.call(
                controls.service()::listAgents,
                ListAgentsRequest.newBuilder().setByMinute(true).build())
            .getAgentsList();
  }

  private static void show(Page page, String type, Object body) {
    if (!body.equals(page.shown.put(type, body))) {
      page.send(type, body);
    }
  }
}
