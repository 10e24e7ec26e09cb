package belfry.agent.act;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.decide.Policy;
import belfry.agent.desktop.Desktop;
import belfry.agent.rules.Rule;
import belfry.agent.rules.Situation;
import belfry.common.Clock;
import belfry.common.bell.Mute;
import belfry.v1.BellOutcome;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** Finds each event's rule, and has it carried out. Every bell passes here, whatever its source. */
public final class Responder {
  /**
   * Shows notifications. One with the same key replaces the last, and a click raises the bell's
   * window.
   */
  public interface Notifier {
    /** Returns false if it is known that none can be shown. */
    boolean show(String key, String summary, String body, @Nullable Bell bell);
  }

  /**
   * What a response acts through.
   *
   * @param noticed is told of each bell that the user was meant to notice
   * @param trace gets a debug line for each decision
   */
  public record Means(
      BellSender sender,
      Supplier<Desktop> desktop,
      Notifier notifier,
      Consumer<Bell> noticed,
      CommandRunner commands,
      Mute mute,
      Executor eventThread,
      Clock clock,
      Logger trace) {}

  private final Means means;

  public Responder(Means means) {
    this.means = means;
  }

  /**
   * {@code reply} gets the outcome of each sound; a bell that asks for a sound has at least one.
   */
  public void respond(Event event, Policy policy, Consumer<BellOutcome> reply) {
    Situation situation =
        new CurrentSituation(event, means.desktop().get(), means.mute(), means.clock());
    Optional<Rule> rule = policy.rules().match(event, situation);
    if (means.trace().isDebugEnabled()) {
      means.trace().debug("source: {}", event);
      means
          .trace()
          .debug(
              "rule: {}", rule.map(found -> found.place() + " " + found.actions()).orElse("none"));
    }
    new Response(means, event, situation, policy, rule, reply).carryOut();
  }
}
