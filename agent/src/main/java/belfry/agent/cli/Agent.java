package belfry.agent.cli;

import belfry.agent.capture.Capture;
import belfry.agent.capture.CaptureLoop;
import belfry.agent.capture.Source;
import belfry.agent.respond.Policy;
import belfry.agent.rules.Rules;
import belfry.agent.x11.Connection;
import belfry.agent.x11.Core;
import belfry.agent.x11.DisplayLost;
import belfry.common.Failure;
import belfry.common.UserPaths;
import belfry.common.cli.Command;
import belfry.common.cli.Readiness;
import belfry.common.cli.Settings;
import belfry.common.posix.Signals;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The agent's life, from its first display to its end. The calling thread does the capture. */
final class Agent {
  private static final Logger LOG = LoggerFactory.getLogger(Agent.class);
  private static final int DISPLAY_RETRY_MILLIS = 700;

  private final Settings flags;
  private final Dialect dialect;
  private final String display;
  private final CaptureLoop loop = new CaptureLoop();
  private Settings settings;
  private Rules rules;
  private @Nullable PidFile pidFile;
  private @Nullable Attachment attachment;

  Agent(Settings flags, Dialect dialect) {
    this.flags = flags;
    this.dialect = dialect;
    rules = dialect.rules().get();
    display =
        flags
            .get(AgentOptions.DISPLAY)
            .orElse(Objects.requireNonNullElse(System.getenv("DISPLAY"), ""));
    settings = flags;
  }

  void run() {
    Signals.onTermination(loop::stop);
    Signals.onHangup(() -> loop.execute(() -> Command.reload(this::reload)));
    try {
      for (Connection x = awaitDisplay(); x != null; x = awaitDisplay()) {
        serve(x);
        if (!settings.isOn(AgentOptions.WAIT)) {
          return;
        }
      }
    } finally {
      if (pidFile != null) {
        pidFile.close();
      }
    }
  }

  /** Null if the agent is told to end first. */
  private @Nullable Connection awaitDisplay() {
    for (boolean first = true; !loop.isStopped(); first = false) {
      try {
        return new Connection(display);
      } catch (Failure noDisplay) {
        if (first) {
          beginWaiting(noDisplay);
        }
      }
      loop.after(DISPLAY_RETRY_MILLIS, () -> {});
      loop.sleep();
      loop.runWhatIsDue();
    }
    return null;
  }

  private void beginWaiting(Failure noDisplay) {
    // Only those resources that are not on the server can be known now.
    settings = settings.over(Resources.read(flags, null));
    if (!settings.isOn(AgentOptions.WAIT) || display.isEmpty()) {
      throw noDisplay;
    }
    if (!leavesForForeground()) {
      writePidFile();
      LOG.info("waiting for display \"{}\"", display);
      Readiness.ready(settings.isOn(AgentOptions.VERBOSE));
    }
  }

  private void serve(Connection x) {
    try (x) {
      settings = flags.over(Resources.read(flags, x));
      if (leavesForForeground()) {
        return;
      }
      Policy policy = AgentOptions.policy(settings, dialect, rules);
      Core core = new Core(x);
      try (Capture capture =
              new Capture(
                  x,
                  core,
                  loop,
                  settings.get(AgentOptions.SOURCE).orElse(Source.AUTO),
                  policy.interests());
          Attachment attached = new Attachment(x, core, loop, capture, settings, policy)) {
        writePidFile();
        attachment = attached;
        attached.run(dialect.greeting(), this::reloadAndWait);
      }
    } catch (DisplayLost e) {
      if (settings.isOn(AgentOptions.VERBOSE)) {
        LOG.info("display \"{}\" has closed", display);
      }
    } finally {
      attachment = null;
    }
  }

  /** The launcher cannot see resources, so it may have put us in the background against one. */
  private boolean leavesForForeground() {
    if (settings.isOn(AgentOptions.NO_FORK) && Readiness.askForForeground()) {
      loop.stop();
    }
    return loop.isStopped();
  }

  private void writePidFile() {
    String path = settings.get(AgentOptions.PID_FILE).orElse("");
    if (pidFile == null && !path.isEmpty()) {
      pidFile = new PidFile(UserPaths.expand(path));
    }
  }

  private void reload() {
    Rules newRules = dialect.rules().get();
    if (attachment != null) {
      Settings reread = flags.over(Resources.read(flags, attachment.connection()));
      attachment.reload(reread, AgentOptions.policy(reread, dialect, newRules));
      settings = reread;
    }
    rules = newRules;
  }

  private void reloadAndWait() {
    try {
      CompletableFuture.runAsync(this::reload, loop).join();
    } catch (CompletionException e) {
      throw new Failure(Failure.reason(e));
    }
  }
}
