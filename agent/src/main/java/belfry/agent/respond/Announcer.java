package belfry.agent.respond;

import belfry.agent.capture.Notice;
import belfry.agent.capture.Program;
import belfry.common.Speaker;
import belfry.common.Text;
import belfry.v1.BellEvent;
import belfry.v1.Hello;
import belfry.v1.Origin;
import belfry.v1.Synthesis;

/** Puts a notice in the protocol's terms, and rings the speaker with it. */
public final class Announcer {
  /** For an event that is no bell, and so has no volume: X's default. */
  private static final int PLAIN_PERCENT = 50;

  private final Speaker speaker;
  private final Hello agent;
  private long sequence;

  public Announcer(Speaker speaker, Hello agent) {
    this.speaker = speaker;
    this.agent = agent;
  }

  static int percent(Notice notice) {
    return notice instanceof Notice.Bell bell ? bell.event().sound().percent() : PLAIN_PERCENT;
  }

  /**
   * An empty {@code sound} leaves the choice to the daemon. A volume of 0 is counted but not heard.
   */
  void ring(Notice notice, Policy policy, String sound, int volume) {
    BellEvent.Builder event =
        BellEvent.newBuilder()
            .setSequence(++sequence)
            .setTimeNanos(notice.nanos())
            .setAttributedNanos(System.nanoTime())
            .setDeadlineNanos(notice.nanos() + Speaker.FRESH_NANOS)
            .setAgentHost(agent.getHost())
            .setDisplay(agent.getDisplay())
            .setDeviceId(notice.event().header().device())
            .setOrigin(notice instanceof Notice.AccessX ? Origin.ORIGIN_ACCESSX : Origin.ORIGIN_XKB)
            .setVolume(percent(notice))
            .setGain(Policy.gain(percent(notice), volume))
            .setSound(sound.substring(0, Math.min(sound.length(), Text.MAX_LENGTH)))
            .setExclusive(!policy.overlap())
            .setSynthesis(policy.synthesis());
    if (notice instanceof Notice.Bell bell) {
      describe(bell, event);
      if (policy.synthesis() == Synthesis.SYNTHESIS_TONE && event.getDurationMillis() == 0) {
        event.setGain(0);
      }
    }
    speaker.ring(event.build());
  }

  private static void describe(Notice.Bell bell, BellEvent.Builder event) {
    Program program = bell.program();
    event
        .setRehearsal(bell.rehearsal())
        .setClientHost(program.host())
        .setClientClass(program.className())
        .setInstance(program.instance())
        .setPid(program.pid())
        .setTitle(program.title())
        .setName(bell.name())
        .setOrigin(bell.origin())
        .setFeedbackId(bell.event().feedbackId())
        .setPitchHertz(bell.event().sound().pitchHertz())
        .setDurationMillis(bell.event().sound().durationMillis());
  }
}
