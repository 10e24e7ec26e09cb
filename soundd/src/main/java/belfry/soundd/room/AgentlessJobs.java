package belfry.soundd.room;

import belfry.common.bell.JobList;
import belfry.common.bell.Kind;
import belfry.common.bell.News;
import belfry.v1.BellEvent;
import belfry.v1.ListedJob;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The failures and questions of callers that keep no jobs, such as a script that rings a daemon
 * directly. Nobody sees the user answer those, so each stays until it is dismissed, or until the
 * same command reports again from the same machine and directory. A question is ended only by the
 * process that asked it.
 */
final class AgentlessJobs {
  /** {@code asker} is a pid, and 0 for a failure. */
  private record Key(String agent, String command, String className, String dir, int asker) {
    static Key of(String agent, BellEvent bell, int asker) {
      return new Key(agent, bell.getCommand(), bell.getClientClass(), bell.getDir(), asker);
    }
  }

  /** The oldest first. */
  private final Map<Key, ListedJob> jobs = new LinkedHashMap<>();

  /** Returns whether the jobs may have changed. */
  boolean take(String agent, BellEvent bell, long unixMillis) {
    Kind kind = Kind.of(bell.getKind());
    if (kind == Kind.NONE || bell.getSample() || bell.getRehearsal()) {
      return false;
    }
    end(agent, bell);
    if (kind != Kind.DONE) {
      if (jobs.size() == JobList.MAX_JOBS) {
        // The oldest failure goes, or else the oldest question.
        jobs.remove(Collections.min(jobs.keySet(), Comparator.comparing(key -> key.asker() != 0)));
      }
      Key key = Key.of(agent, bell, kind == Kind.ATTENTION ? bell.getPid() : 0);
      // The copies of one piece of news have one id, so a page tells of it only once.
      long id = bell.getNewsId() == 0 ? News.newId() : bell.getNewsId();
      ListedJob.Builder job = ListedJob.newBuilder().setId(id).setAgent(agent).setBell(bell);
      jobs.put(key, job.setState(kind.word()).setUnixMillis(unixMillis).build());
    }
    return true;
  }

  /** Ends what the sender of that bell had waiting. */
  void end(String agent, BellEvent bell) {
    jobs.remove(Key.of(agent, bell, 0));
    jobs.remove(Key.of(agent, bell, bell.getPid()));
  }

  boolean dismiss(long id) {
    return jobs.values().removeIf(job -> job.getId() == id);
  }

  Collection<ListedJob> jobs() {
    return jobs.values();
  }
}
