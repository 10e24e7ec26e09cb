package belfry.soundd.web;

import belfry.common.bell.BellWords;
import belfry.v1.BellEvent;
import belfry.v1.ListedJob;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A job as a page shows it.
 *
 * @param machine with {@code id}, names the job when it is dismissed
 * @param brief its agent leaves out the project and the pane
 */
record JobRow(
    String id,
    String machine,
    String state,
    long time,
    String phrase,
    String where,
    boolean brief) {
  static JobRow of(ListedJob job) {
    BellEvent bell = BellRow.withShortNames(job.getBell());
    String where =
        Stream.of(
                job.getIsAway() ? "its machine is away" : "",
                job.getWants(),
                BellRow.where(bell, job.getAgent()))
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(" · "));
    return new JobRow(
        Long.toHexString(job.getId()),
        job.getAgent(),
        job.getState(),
        job.getUnixMillis(),
        BellRow.shown(BellWords.jobPhrase(bell, job.getState())),
        BellRow.shown(where),
        job.getIsBrief());
  }
}
