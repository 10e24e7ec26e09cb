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

  private static final Comparator<ListedJob> BY_URGENCY =
      Comparator.<ListedJob>comparingInt(job -> JobList.STATES.indexOf(job.getState()))
          .thenComparing(ListedJob::getUnixMillis, Comparator.reverseOrder());

  /** The most urgent jobs, and how many there are in all and apart from those that work. */
  record Listing(List<JobRow> rows, int total, long waiting) {}

  private final Supplier<JobList> jobs;
  private final OpenPages pages;
  private boolean isDue;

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
  }
}
