package belfry.agent.cli;

import belfry.common.Threads;
import belfry.agent.capture.Capture;
import belfry.agent.capture.CaptureLoop;
import belfry.agent.respond.Policy;
import belfry.agent.respond.Responder;
import belfry.agent.x11.Connection;
import belfry.agent.x11.DisplayLost;
import belfry.common.BellWords;
import belfry.common.Failure;
import belfry.common.Speaker;
import belfry.common.UserPaths;
import belfry.common.cli.Command;
import belfry.common.cli.Readiness;
import belfry.common.cli.Settings;
import belfry.common.posix.Posix;
import belfry.common.posix.Signals;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Hello;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The agent's life, from opening its display to its end. The calling thread does the capture. */
final class Agent implements Speaker.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(Agent.class);

  private final Settings flags;
  private final String display;
  private final Hello hello;
  private final CaptureLoop loop = new CaptureLoop();
  private volatile Policy policy;
  private @Nullable Attached attached;

  /** What exists only while there is a display. */
  private record Attached(Connection x, Capture capture, Destinations destinations, WarmUp warmUp) {}

  Agent(Settings flags) {
    this.flags = flags;
    display =
        flags
            .get(AgentOptions.DISPLAY)
            .orElse(Objects.requireNonNullElse(System.getenv("DISPLAY"), ""));
    hello =
        Hello.newBuilder()
            .setHost(Posix.hostName())
            .setDisplay(display)
            .setVersion(Command.version())
            .build();
    policy = AgentOptions.policy(flags);
  }

  void run() {
    // Bad usage is reported as such even where there is no display.
    if (!flags.all(AgentOptions.XRM).isEmpty()) {
      Resources.read(flags, null);
    }
    try (Connection x = new Connection(display)) {
      Settings settings = flags.over(Resources.read(flags, x));
      if (settings.isOn(AgentOptions.NO_FORK) && Readiness.askForForeground()) {
        return;
      }
      policy = AgentOptions.policy(settings);
      Signals.onTermination(loop::stop);
      Signals.onHangup(() -> loop.execute(() -> Command.reload(this::reload)));
      serve(x, settings);
    } catch (DisplayLost e) {
      if (policy.verbose()) {
        LOG.info("display \"{}\" has closed", display);
      }
    }
  }

  @Override
  public void settled(BellEvent bell, BellOutcome outcome) {
    if (policy.verbose() && !bell.getRehearsal()) { LOG.info("{}", BellWords.describe(bell, outcome));
    }
  }

  @Override
  public void changed() {
    loop.execute(this::followSpeaker);
  }

  @SuppressWarnings("try") // The pid file is only there to be removed.
  private void serve(Connection x, Settings settings) {
    String pidPath = settings.get(AgentOptions.PID_FILE).orElse("");
    try (Capture capture = new Capture(x, loop);
        PidFile pidFile = pidPath.isEmpty() ? null : new PidFile(UserPaths.expand(pidPath));
        Destinations destinations = new Destinations(settings, hello, this)) {
      Responder responder = new Responder(destinations.speaker, () -> policy, hello);
attached = new Attached(x, capture, destinations, new WarmUp(loop, () -> responder.respond(capture.rehearse())));
followSpeaker();
// Bells are heard meanwhile.
Threads.start("ready", () -> {
  destinations.serveControl(this::reloadAndWait);
  if (policy.verbose()) { LOG.info("listening to display \"{}\" through {}", display, capture.source()); }
  Readiness.ready(policy.verbose());
});
capture.run(responder::respond);
    } finally {
      attached = null;
    }
  }

  /** While we cannot get a bell played, the server's own beep is better than silence. */
  private void followSpeaker() {
  if (attached != null) {
    boolean canPlay = attached.destinations().speaker.canPlay();
    attached.capture().setBeepSilenced(canPlay);
    if (canPlay) { attached.warmUp().begin(); }
  }
}

  private void reload() {
    if (attached != null) {
      Settings settings = flags.over(Resources.read(flags, attached.x()));
      Policy newPolicy = AgentOptions.policy(settings);
      attached.destinations().reload(settings);
      policy = newPolicy;
      if (policy.verbose()) {
        LOG.info("reloaded");
      }
    }
  }

  private void reloadAndWait() {
    try {
      CompletableFuture.runAsync(this::reload, loop).join();
    } catch (CompletionException e) {
      throw new Failure(Failure.reason(e));
    }
  }
}
