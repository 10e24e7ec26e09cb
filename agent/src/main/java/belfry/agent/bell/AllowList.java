package belfry.agent.bell;

import belfry.common.Text;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.ListedJob;

/**
 * All that may leave the agent's process. Each field is copied by name, so a new one stays here
 * until someone adds it.
 */
public final class AllowList {
  private AllowList() {}

  /**
   * The bell as a daemon may see it. With {@code titles}, the user lets it know what they are
   * working on.
   */
  public static BellEvent bell(BellEvent own, boolean titles) {
    BellEvent.Builder leaving =
        BellEvent.newBuilder()
            .setSequence(own.getSequence())
            .setTimeNanos(own.getTimeNanos())
            .setAttributedNanos(own.getAttributedNanos())
            .setDeadlineNanos(own.getDeadlineNanos())
            .setNewsId(own.getNewsId())
            .setRehearsal(own.getRehearsal())
            .setAgentHost(own.getAgentHost())
            .setDisplay(own.getDisplay())
            .setClientHost(own.getClientHost())
            .setClientClass(own.getClientClass())
            .setInstance(own.getInstance())
            .setPid(own.getPid())
            .setName(own.getName())
            .setCommand(own.getCommand())
            .setKind(own.getKind())
            .setOrigin(own.getOrigin())
            .setDeviceId(own.getDeviceId())
            .setFeedbackId(own.getFeedbackId())
            .setVolume(own.getVolume())
            .setPitchHertz(own.getPitchHertz())
            .setDurationMillis(own.getDurationMillis())
            .setExclusive(own.getExclusive())
            .setSynthesis(own.getSynthesis())
            .setSpeechGain(own.getSpeechGain())
            .setSay(own.getSay())
            // A path means nothing on another machine, and would reveal our directories to it.
            .setSound(Text.lastPart(own.getSound()));
    if (own.hasGain()) {
      leaving.setGain(own.getGain());
    }
    if (own.hasSeconds()) {
      leaving.setSeconds(own.getSeconds());
    }
    if (own.hasExitStatus()) {
      leaving.setExitStatus(own.getExitStatus());
    }
    if (titles) {
      leaving.setTitle(own.getTitle()).setDir(own.getDir()).setPlace(own.getPlace());
      leaving.setProject(own.getProject());
    }
    return leaving.build();
  }

  /** The job as a daemon's page may show it. */
  public static ListedJob job(ListedJob own, boolean titles) {
    return ListedJob.newBuilder()
        .setId(own.getId())
        .setState(own.getState())
        .setUnixMillis(own.getUnixMillis())
        // A page shows no title for a job, and a terminal's title may change all the time.
        .setBell(bell(own.getBell(), titles).toBuilder().clearTitle())
        .setWants(titles ? own.getWants() : "")
        .setIsBrief(!titles)
        .build();
  }

  /**
   * The outcome as a caller on the socket may see it, since that caller may be on another machine.
   */
  public static BellOutcome outcome(BellOutcome own, long sequence) {
    BellOutcome.Builder leaving =
        BellOutcome.newBuilder()
            .setSequence(sequence)
            .setFate(own.getFate())
            .setSound(own.getSound());
    return (own.hasTiming() ? leaving.setTiming(own.getTiming()) : leaving).build();
  }
}
