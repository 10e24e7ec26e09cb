package belfry.agent.speaker.link;

import belfry.common.Clock;
import belfry.common.bell.JobList;
import belfry.v1.AgentMessage;
import belfry.v1.ListedJob;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Works out what one stream must say for its daemon to know the seat's jobs as they are now. */
final class JobUpdates {
  private final Clock clock;
  private Map<Long, ListedJob> told = Map.of();

  JobUpdates(Clock clock) {
    this.clock = clock;
  }

  /** The ends come first, so that the daemon never holds more than its limit. */
  List<AgentMessage> toReach(List<ListedJob> jobs) {
    Map<Long, ListedJob> now = new LinkedHashMap<>();
    jobs.forEach(job -> now.put(job.getId(), job));
    List<AgentMessage> updates = new ArrayList<>();
    for (long id : told.keySet()) {
      if (!now.containsKey(id)) {
        updates.add(AgentMessage.newBuilder().setEndedJob(id).build());
      }
    }
    for (ListedJob job : now.values()) {
      if (!job.equals(told.get(job.getId()))) {
        long age = clock.epochMillis() - job.getUnixMillis();
        ListedJob.Builder leaving = job.toBuilder().clearUnixMillis().setAgeMillis(age);
        updates.add(AgentMessage.newBuilder().setJob(leaving).build());
      }
    }
    told = now;
    // A much larger message would end the stream, and with it every bell.
    updates.removeIf(update -> update.getSerializedSize() > JobList.MAX_BYTES);
    return updates;
  }
}
