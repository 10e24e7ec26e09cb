package belfry.agent;

import static java.util.Objects.requireNonNull;

import belfry.agent.claim.PidFile;
import belfry.agent.config.AgentOptions;
import belfry.agent.config.Configuration;
import belfry.agent.decide.Policy;
import belfry.agent.speaker.SpeakerFactory;
import belfry.agent.speaker.SpeakerSetup;
import belfry.common.Failure;
import belfry.common.paths.UserPaths;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Puts a configuration in force, whole or not at all. It may wait for files, the output and the
 * network, so a reload calls it away from the event thread, and bells meanwhile go the old way.
 */
final class Configurator implements AutoCloseable {
  /** A configuration, and what was made from it. */
  record InForce(Configuration configuration, Policy policy, SpeakerSetup speakers) {}

  private final SpeakerFactory factory;
  private final SeatHistory history;
  private volatile @Nullable InForce inForce;
  private volatile @Nullable PidFile pidFile;

  Configurator(SpeakerFactory factory, SeatHistory history) {
    this.factory = factory;
    this.history = history;
  }

  /** From any thread, once there has been a configuration. */
  InForce current() {
    return requireNonNull(inForce);
  }

  /** Throws a {@link Failure}, and leaves nothing behind, if any part of it cannot be had. */
  synchronized void apply(Configuration next) {
    SpeakerSetup old = inForce == null ? null : inForce.speakers();
    SpeakerSetup speakers = old;
    PidFile before = pidFile;
    pidFile = before == null ? writePidFile(next) : before;
    Runnable changeHistory;
    try {
      if (speakers == null || !speakers.suits(next)) {
        speakers = SpeakerSetup.open(next, factory);
      }
      changeHistory = history.prepare(speakers.isEmbedded(), next.isOn(AgentOptions.VERBOSE));
      if (speakers == old) {
        speakers.reload(next);
      }
    } catch (Failure failure) {
      if (speakers != null && speakers != old) {
        speakers.close();
      }
      if (before == null) {
        Optional.ofNullable(pidFile).ifPresent(PidFile::close);
        pidFile = null;
      }
      throw failure;
    }
    changeHistory.run();
    inForce = new InForce(next, next.policy(), speakers);
    if (old != null && speakers != old) {
      old.close();
    }
  }

  @Override
  public void close() {
    Optional.ofNullable(inForce).ifPresent(last -> last.speakers().close());
    history.close();
    Optional.ofNullable(pidFile).ifPresent(PidFile::close);
  }

  /** Null if none is asked for. */
  private static @Nullable PidFile writePidFile(Configuration next) {
    String path = next.settings().get(AgentOptions.PID_FILE).orElse("");
    return path.isEmpty() ? null : new PidFile(UserPaths.expand(path));
  }
}
