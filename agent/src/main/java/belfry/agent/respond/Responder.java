package belfry.agent.respond;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.rules.Rule;
import belfry.agent.rules.Situation;
import belfry.common.Clock;
import belfry.v1.BellOutcome;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;

/** Finds each event's rule, and has it carried out. Every bell passes here, whatever its source. */
public final class Responder {
  /** What a response acts through. {@code trace} gets a debug line for each decision. */
  public record Means(
      BellSender sender,
      Supplier<Desktop> desktop,
      CommandRunner commands,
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
    Situation situation = new Moment(event, means.desktop().get());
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

  private record Moment(Event event, Desktop desktop) implements Situation {
    @Override
    public boolean hasFocus() {
      return event instanceof Bell bell && desktop.hasFocus(bell);
    }
  }
}
