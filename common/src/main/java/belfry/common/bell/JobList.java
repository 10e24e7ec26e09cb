package belfry.common.bell;

import belfry.v1.ListedJob;
import java.util.List;

/** The jobs that a page shows: a seat's, or those of a whole room. For the network thread. */
public interface JobList {
  /** The states of a job, the most urgent first. */
  List<String> STATES = List.of("attention", "failed", "done", "bell", "working");

  /** A seat keeps no more jobs than this, and a daemon takes no more from one stream. */
  int MAX_JOBS = 128;

  /** A job that is larger than this is not sent, or taken. A real one has a few hundred bytes. */
  int MAX_BYTES = 4096;

  JobList NONE =
      new JobList() {
        @Override
        public List<ListedJob> jobs() {
          return List.of();
        }

        @Override
        public void dismiss(String agent, long id) {}
      };

  List<ListedJob> jobs();

  /** Does nothing if that job has ended or changed since. It never blocks. */
  void dismiss(String agent, long id);
}
