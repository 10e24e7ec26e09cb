package belfry.agent.respond;

import belfry.agent.capture.Notice;
import belfry.agent.capture.Program;
import belfry.agent.x11.XkbEvent;
import belfry.common.Speaker;
import belfry.v1.BellEvent;
import belfry.v1.Hello;
import java.util.function.Supplier;

/** Turns each notice into a bell for the speaker. */
public final class Responder {
  private final Speaker speaker;
  private final Supplier<Policy> policy;
  private final Hello agent;
  private long sequence;

  public Responder(Speaker speaker, Supplier<Policy> policy, Hello agent) {
    this.speaker = speaker;
    this.policy = policy;
    this.agent = agent;
  }

  public void respond(Notice notice) {
    if (notice instanceof Notice.Bell bell && !bell.event().eventOnly()) {
      Policy now = policy.get();
      speaker.ring(
          describe(bell)
              .setGain(Policy.gain(bell.event().sound().percent(), now.volume()))
              .setExclusive(!now.overlap())
              .build());
    }
  }

  private BellEvent.Builder describe(Notice.Bell bell) {
    Program program = bell.program();
    XkbEvent.Bell event = bell.event();
    return BellEvent.newBuilder()
        .setSequence(++sequence)
        .setTimeNanos(bell.rungNanos())
        .setDeadlineNanos(bell.rungNanos() + Speaker.FRESH_NANOS)
        .setAttributedNanos(System.nanoTime()).setRehearsal(bell.rehearsal()).setAgentHost(agent.getHost())
        .setDisplay(agent.getDisplay())
        .setClientHost(program.host())
        .setClientClass(program.className())
        .setInstance(program.instance())
        .setPid(program.pid())
        .setTitle(program.title())
        .setName(bell.name())
        .setOrigin(bell.origin())
        .setDeviceId(event.header().device())
        .setFeedbackId(event.feedbackId())
        .setVolume(event.sound().percent())
        .setPitchHertz(event.sound().pitchHertz())
        .setDurationMillis(event.sound().durationMillis());
  }
}
