package belfry.agent;

import belfry.agent.config.AgentOptions;
import belfry.agent.source.x11.DisplaySettings;
import belfry.common.Failure;
import belfry.common.Owner;
import belfry.common.options.Findings;
import belfry.v1.Finding;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the configuration again and puts it in force, away from the event loop. Reloads run one at
 * a time, in the order of asking, so an older configuration never follows a newer one.
 */
final class Reloader {
  private static final Logger LOG = LoggerFactory.getLogger(Reloader.class);

  private final Startup startup;
  private final Configurator configurator;
  private final AgentEndpoints endpoints;
  private final Executor inOrder;
  private final Owner loop;

  /** Why the latest reload failed. Volatile, since the doctor asks from another thread. */
  private volatile Optional<Failure> refusal = Optional.empty();

  /** {@code inOrder} has one thread. */
  Reloader(
      Startup startup,
      Configurator configurator,
      AgentEndpoints endpoints,
      Executor inOrder,
      Owner loop) {
    this.startup = startup;
    this.configurator = configurator;
    this.endpoints = endpoints;
    this.inOrder = inOrder;
    this.loop = loop;
  }

  /** A reload that was asked for. {@code done} gets its failure, if any, on the event loop. */
  void reload(DisplaySettings display, Consumer<Optional<Failure>> done) {
    readAndApply(
        display,
        failure -> {
          if (failure.isEmpty() && configurator.configuration().isOn(AgentOptions.VERBOSE)) {
            LOG.info("reloaded");
          }
          done.accept(failure);
        });
  }

  /**
   * Takes in the resources of a display that has just appeared. {@code next} runs even if they are
   * faulty.
   */
  void adopt(DisplaySettings display, Runnable next) {
    readAndApply(
        display,
        failure -> {
          warn(failure);
          next.run();
        });
  }

  /** Any thread may ask. */
  Optional<Finding> finding() {
    return refusal.map(failure -> Findings.ofRefusedReload("the agent", failure));
  }

  /** For a reload that nobody waits for. */
  static void warn(Optional<Failure> failure) {
    failure.ifPresent(cause -> LOG.warn("{}; keeping the old configuration", cause.getMessage()));
  }

  private void readAndApply(DisplaySettings display, Consumer<Optional<Failure>> done) {
    loop.check();
    try {
      inOrder.execute(
          () -> {
            Optional<Failure> failure = attempt(display);
            refusal = failure;
            loop.execute(() -> done.accept(failure));
          });
    } catch (RejectedExecutionException full) {
      done.accept(Optional.of(new Failure("too many reloads are waiting")));
    }
  }

  private Optional<Failure> attempt(DisplaySettings display) {
    try {
      endpoints.follow(configurator.apply(startup.reread(display)));
      return Optional.empty();
    } catch (Failure failure) {
      return Optional.of(failure);
    }
  }
}
