package belfry.agent.app;

import belfry.agent.act.PlanRunner;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.bell.Sender;
import belfry.agent.decide.Decision;
import belfry.agent.decide.Plan;
import belfry.agent.decide.Policy;
import belfry.agent.desktop.Desktop;
import belfry.agent.identify.Identifier;
import belfry.agent.rules.Situation;
import belfry.agent.source.Receiver;
import belfry.common.Clock;
import belfry.common.Scheduler;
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

  private final Identifier identifier;
  private final Supplier<Policy> policy;
  private final Supplier<Desktop> desktop;
  private final PlanRunner runner;
  private final Clock clock;

  Seat(
      Identifier identifier,
      Supplier<Policy> policy,
      Supplier<Desktop> desktop,
      PlanRunner runner,
      BellLog log,
      Scheduler timers,
      Clock clock) {
    this.identifier = identifier;
    this.policy = policy;
    this.desktop = desktop;
    this.runner = runner;
    this.log = log;
    this.clock = clock;
    mute = new Mute(clock);
    unseen = new UnseenBells(desktop, bell -> situationOf(bell).isInView(), timers);
  }

  @Override
  public void receive(Event event, Sender sender, Consumer<BellOutcome> reply) {
    LOG.debug("source: {} from {}", event, sender);
    if (!(event instanceof Bell reported)) {
      respond(event, reply);
      return;
    }
    identifier.identify(
        reported,
        sender,
        bell -> {
          LOG.debug("identified: {}", bell.isPresent() ? bell.get() : "a repeat");
          bell.ifPresentOrElse(
              identified -> respond(identified, reply),
              () -> reply.accept(BellOutcome.newBuilder().setFate(Fate.FATE_SILENT).build()));
        });
  }

  @Override
  public void expect(int pid) {
    identifier.expect(pid);
  }

  @Override
  public void countSkipped(int bells) {
    log.count(Fate.FATE_FLOOD, bells);
  }

  Plan decide(Event event, Policy by) {
    return Decision.plan(event, by, situationOf(event));
  }

  private Situation situationOf(Event event) {
    return new CurrentSituation(event, desktop.get(), mute, clock);
  }

  private void respond(Event event, Consumer<BellOutcome> reply) {
    Policy now = policy.get();
    Plan plan = decide(event, now);
    LOG.debug("plan: {}", plan);
    runner.carryOut(event, now, plan, reply);
    if (plan.worthAVisit() && event instanceof Bell bell) {
      unseen.rang(bell);
    }
  }
}
