package belfry.agent;

import static java.util.Objects.requireNonNull;

import belfry.agent.claim.PidFile;
import belfry.agent.config.AgentOptions;
import belfry.agent.config.Configuration;
import belfry.agent.decide.Policy;
import belfry.agent.source.EventLoop;
import belfry.agent.speaker.SpeakerFactory;
import belfry.agent.speaker.SpeakerSetup;
import belfry.common.Failure;
import belfry.common.paths.UserPaths;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds the configuration that is in force, and replaces it whole or not at all. Preparing the next
 * one may wait for files, the output and the network, so a reload does that on another thread, and
 * bells go the old way meanwhile.
 */
final class Configurator implements AutoCloseable {
  /** A configuration, and what was made from it. */
  private record InForce(
      Configuration configuration,
      Policy policy,
      SpeakerSetup speakers,
      Optional<PidFile> pidFile) {}

  private final SpeakerFactory factory;
  private final SeatHistory history;
  private final EventLoop loop;
  private final List<Consumer<Configuration>> watchers = new ArrayList<>();

  /**
   * Only the event loop writes it. It is volatile so that bellctl is answered even while a grabbed
   * X server holds the loop up.
   */
  private volatile @Nullable InForce inForce;

  Configurator(SpeakerFactory factory, SeatHistory history, EventLoop loop) {
    this.factory = factory;
    this.history = history;
    this.loop = loop;
  }

  Configuration configuration() {
    return current().configuration();
  }

  Policy policy() {
    return current().policy();
  }

  SpeakerSetup speakers() {
    return current().speakers();
  }

  /** The watcher gets each later configuration on the event loop, once it is in force. */
  void watch(Consumer<Configuration> watcher) {
    loop.check();
    watchers.add(watcher);
  }

  /**
   * Returns the speakers that are then in force. Throws a {@link Failure}, and leaves nothing
   * behind, if any part cannot be had. It blocks, and only one call may run at a time.
   */
  SpeakerSetup apply(Configuration next) {
    Optional<InForce> old = Optional.ofNullable(inForce);
    InForce prepared = prepare(next, old);
    loop.call(() -> putInForce(prepared));
    old.map(InForce::speakers)
        .filter(speakers -> speakers != prepared.speakers())
        .ifPresent(SpeakerSetup::close);
    return prepared.speakers();
  }

  @Override
  public void close() {
    loop.check();
    Optional<InForce> last = Optional.ofNullable(inForce);
    last.map(InForce::speakers).ifPresent(SpeakerSetup::close);
    history.close();
    last.flatMap(InForce::pidFile).ifPresent(PidFile::close);
  }

  private InForce prepare(Configuration next, Optional<InForce> old) {
    Deque<Runnable> undo = new ArrayDeque<>();
    try {
      Optional<PidFile> pidFile = old.flatMap(InForce::pidFile);
      if (pidFile.isEmpty()) {
        pidFile = writePidFile(next);
        pidFile.ifPresent(written -> undo.push(written::close));
      }
      Optional<SpeakerSetup> kept = old.map(InForce::speakers).filter(same -> same.suits(next));
      SpeakerSetup speakers = kept.orElseGet(() -> SpeakerSetup.open(next, factory));
      if (kept.isEmpty()) {
        undo.push(speakers::close);
      }
      Runnable changeHistory =
          history.prepare(speakers.isEmbedded(), next.isOn(AgentOptions.VERBOSE));
      // This cannot be undone, so it is the last step that may fail.
      kept.ifPresent(same -> same.reload(next));
      changeHistory.run();
      return new InForce(next, next.policy(), speakers, pidFile);
    } catch (Failure failure) {
      undo.forEach(Runnable::run);
      throw failure;
    }
  }

  private InForce putInForce(InForce next) {
    inForce = next;
    watchers.forEach(watcher -> watcher.accept(next.configuration()));
    return next;
  }

  private InForce current() {
    return requireNonNull(inForce);
  }

  private static Optional<PidFile> writePidFile(Configuration next) {
    return next.settings()
        .get(AgentOptions.PID_FILE)
        .filter(path -> !path.isEmpty())
        .map(path -> new PidFile(UserPaths.expand(path)));
  }
}
