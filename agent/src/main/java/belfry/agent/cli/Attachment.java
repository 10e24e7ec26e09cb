package belfry.agent.cli;

import belfry.agent.capture.Capture;
import belfry.agent.capture.CaptureLoop;
import belfry.agent.capture.Notice;
import belfry.agent.cue.Flash;
import belfry.agent.cue.Urgency;
import belfry.agent.respond.Announcer;
import belfry.agent.respond.Policy;
import belfry.agent.respond.Responder;
import belfry.agent.x11.Connection;
import belfry.agent.x11.Core;
import belfry.common.BellWords;
import belfry.common.Speaker;
import belfry.common.Threads;
import belfry.common.cli.Command;
import belfry.common.cli.Readiness;
import belfry.common.cli.Settings;
import belfry.common.posix.Posix;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Hello;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The agent's work on one display, for as long as that display lasts. Runs on the capture thread.
 */
final class Attachment implements AutoCloseable, Speaker.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(Attachment.class);

  private final Connection x;
  private final CaptureLoop loop;
  private final Capture capture;
  private final Destinations destinations;
  private final Responder responder;
  private final Urgency urgency;
  private final WarmUp warmUp;
  private volatile Policy policy;
  private boolean closed;

  Attachment(
      Connection x,
      Core core,
      CaptureLoop loop,
      Capture capture,
      Settings settings,
      Policy policy) {
    this.x = x;
    this.loop = loop;
    this.capture = capture;
    this.policy = policy;
    Hello hello =
        Hello.newBuilder()
            .setHost(Posix.hostName())
            .setDisplay(x.display())
            .setVersion(Command.version())
            .build();
    destinations = new Destinations(settings, hello, this);
    capture.claim().leaveNote(destinations.note);
    urgency = new Urgency(core);
    responder =
        new Responder(
            new Announcer(destinations.speaker, hello),
            capture,
            new Flash(x, core, loop),
            urgency,
            this::whileOpen);
    warmUp = new WarmUp(loop, () -> respond(capture.rehearse()));
  }

  /** Returns when the loop is stopped; throws {@link DisplayLost} when the server goes. */
  void run(Optional<String> greeting, Runnable onReloadRequest) {
    followSpeaker();
    greeting.ifPresent(capture::announce);
    // Bells are heard while the control socket opens.
    Thread opening =
        Threads.start(
            "ready",
            () -> {
              destinations.serveControl(onReloadRequest);
              if (destinations.speaker.canPlay()) {
                warmUp.awaitLoaded();
              }
              if (policy.verbose()) {
                LOG.info("listening to display \"{}\" through {}", x.display(), capture.source());
              }
              Readiness.ready(policy.verbose() || !policy.rules().rules().isEmpty());
            });
    try {
      capture.run(this::respond, urgency::offer);
    } finally {
      Threads.await(opening);
    }
  }

  Connection connection() {
    return x;
  }

  void reload(Settings settings, Policy newPolicy) {
    destinations.reload(settings);
    capture.setInterests(newPolicy.interests());
    policy = newPolicy;
    if (policy.verbose()) {
      LOG.info("reloaded");
    }
  }

  @Override
  public void settled(BellEvent bell, BellOutcome outcome) {
    if (bell.getRehearsal()) {
      whileOpen(() -> warmUp.answered());
    } else if (policy.verbose()) {
      LOG.info("{}", BellWords.describe(bell, outcome));
    }
  }

  @Override
  public void changed() {
    whileOpen(this::followSpeaker);
  }

  @Override
  public void close() {
    closed = true;
    responder.close();
    destinations.close();
  }

  private void respond(Notice notice) {
    responder.respond(notice, policy);
  }

  /** While we cannot get a bell played, the server's own beep is better than silence. */
  private void followSpeaker() {
    boolean canPlay = destinations.speaker.canPlay();
    capture.setBeepSilenced(canPlay);
    if (canPlay) {
      warmUp.begin();
    }
  }

  /** From any thread: leaves a task for the capture thread, unless the display goes first. */
  private void whileOpen(Runnable task) {
    loop.execute(
        () -> {
          if (!closed) {
            task.run();
          }
        });
  }
}
