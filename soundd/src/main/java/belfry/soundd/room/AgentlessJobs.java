package belfry.soundd.room;

import belfry.common.bell.JobList;
import belfry.common.bell.Kind;
import belfry.common.bell.News;
import belfry.v1.BellEvent;
import belfry.v1.ListedJob;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The failures and questions of callers that keep no jobs, such as a script that rings a daemon
 * directly. Nobody sees the user answer those, so each stays until it is dismissed, or until the
 * same command reports again from the same machine and directory.
 */
final class AgentlessJobs {
  private record Key(String agent, String command, String className, String dir) {}

  /** The oldest first. */
  private final Map<Key, ListedJob> jobs = new LinkedHashMap<>();

  /** Returns whether the jobs have changed. */
  boolean take(String agent, BellEvent bell, long unixMillis) {
    Kind kind = Kind.of(bell.getKind());
    if (kind == Kind.NONE || bell.getSample() || bell.getRehearsal()) {
      return false;
    }
    Key key = new Key(agent, bell.getCommand(), bell.getClientClass(), bell.getDir());
    jobs.remove(key);
    if (kind != Kind.DONE) {
      if (jobs.size() == JobList.MAX_JOBS) {
        jobs.remove(jobs.keySet().iterator().next());
      }
      // The copies of one piece of news have one id, so a page tells of it only once.
      long id = bell.getNewsId() == 0 ? News.newId() : bell.getNewsId();
      ListedJob.Builder job = ListedJob.newBuilder().setId(id).setAgent(agent).setBell(bell);
      jobs.put(key, job.setState(kind.word()).setUnixMillis(unixMillis).build());
    }
    return true;
  }

  boolean dismiss(long id) {
    return jobs.values().removeIf(job -> job.getId() == id);
  }

  Collection<ListedJob> jobs() {
    return jobs.values();
  }
}
