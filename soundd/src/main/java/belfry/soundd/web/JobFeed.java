package belfry.soundd.web;

import belfry.common.bell.JobList;
import belfry.common.rpc.transport.Transport;
import belfry.v1.ListedJob;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/**
 * Keeps each page's jobs up to date, even in a hidden tab, whose title shows them. It belongs to
 * the network thread.
 */
final class JobFeed {
  static final int ROWS = 128;

  /** Changes gather this long, so that a busy room costs few messages. */
  private static final int GAP_MILLIS = 100;

  /**
   * Nothing tells us that an agent has frozen, so jobs that are on show are looked at this often.
   */
  private static final int POLL_MILLIS = 2000;

  private static final Comparator<ListedJob> BY_URGENCY =
      Comparator.<ListedJob>comparingInt(job -> JobList.STATES.indexOf(job.getState()))
          .thenComparing(ListedJob::getUnixMillis, Comparator.reverseOrder());

  /** The most urgent jobs, and how many there are in all and apart from those that work. */
  record Listing(List<JobRow> rows, int total, long waiting) {}

  private final Supplier<JobList> jobs;
  private final OpenPages pages;
  private boolean isDue;
  private Runnable cancelPoll = () -> {};

  JobFeed(Supplier<JobList> jobs, OpenPages pages) {
    this.jobs = jobs;
    this.pages = pages;
  }

  void refreshSoon() {
    if (!isDue) {
      isDue = true;
      Transport.NETWORK.after(GAP_MILLIS, this::refresh);
    }
  }

  private void refresh() {
    isDue = false;
    List<ListedJob> all = jobs.get().jobs();
    Listing listing =
        new Listing(
            all.stream().sorted(BY_URGENCY).limit(ROWS).map(JobRow::of).toList(),
            all.size(),
            all.stream().filter(job -> !job.getState().equals("working")).count());
    PageMessage message = PageMessage.of("jobs", listing);
    pages.all().forEach(page -> page.show(message));
    cancelPoll.run();
    if (!all.isEmpty() && !pages.all().isEmpty()) {
      cancelPoll = Transport.NETWORK.after(POLL_MILLIS, this::refresh);
    }
  }
}
