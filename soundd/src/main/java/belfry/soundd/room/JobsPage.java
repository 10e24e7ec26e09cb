package belfry.soundd.room;

import belfry.common.bell.JobList;

/**
 * What a room needs of the page that may be served. Any thread may call it, and it never blocks.
 */
public interface JobsPage {
  boolean isServed();

  /** Says that the jobs have changed. */
  void showJobs(JobList jobs);
}
