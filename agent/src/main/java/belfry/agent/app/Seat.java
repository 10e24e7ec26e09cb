package belfry.agent.app;

import belfry.agent.act.PlanRunner;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.decide.Decision;
import belfry.agent.decide.Plan;
import belfry.agent.decide.Policy;
import belfry.agent.desktop.Desktop;
import belfry.agent.identify.CommandFinder;
import belfry.agent.source.Receiver;
import belfry.common.Clock;
import belfry.common.bell.BellLog;
import belfry.common.bell.Mute;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The way of every bell, whatever its source: identify, decide, act. The seat owns the mute, the
 * history and the list of unseen bells, which stay while displays and speakers come and go. Runs on
 * the event thread.
 */
final class Seat implements Receiver {
  private static final Logger LOG = LoggerFactory.getLogger(Seat.class);

  final Mute mute;
  final BellLog log;
  final UnseenBells unseen;

  private final CommandFinder finder;
  private final Supplier<Policy> policy;
  private final Supplier<Desktop> desktop;
  private final PlanRunner runner;
  private final Clock clock;

  Seat(
      CommandFinder finder,
      Supplier<Policy> policy,
      Supplier<Desktop> desktop,
      PlanRunner runner,
      BellLog log,
      UnseenBells unseen,
      Clock clock) {
    this.finder = finder;
    this.policy = policy;
    this.desktop = desktop;
    this.runner = runner;
    this.log = log;
    this.unseen = unseen;
    this.clock = clock;
    mute = new Mute(clock);
  }

  @Override
  public void receive(Event event, Consumer<BellOutcome> reply) {
    if (event instanceof Bell bell && CommandFinder.needsLookUp(bell)) {
      finder.complete(bell, whole -> respond(whole, reply));
    } else {
      respond(event, reply);
    }
  }

  @Override
  public void countSkipped(int bells) {
    log.count(Fate.FATE_FLOOD, bells);
  }

  Plan decide(Event event, Policy by) {
    return Decision.plan(event, by, new CurrentSituation(event, desktop.get(), mute, clock));
  }

  private void respond(Event event, Consumer<BellOutcome> reply) {
    Policy now = policy.get();
    Plan plan = decide(event, now);
    LOG.debug("source: {}", event);
    LOG.debug("plan: {}", plan);
    runner.carryOut(event, now, plan, reply);
    if (plan.worthAVisit() && event instanceof Bell bell) {
      unseen.rang(bell);
    }
  }
}
