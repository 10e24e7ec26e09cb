package belfry.agent;

import belfry.agent.act.PlanRunner;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.bell.Sender;
import belfry.agent.decide.CurrentSituation;
import belfry.agent.decide.Decision;
import belfry.agent.decide.Plan;
import belfry.agent.decide.Policy;
import belfry.agent.desktop.Desktop;
import belfry.agent.identify.Identifier;
import belfry.agent.jobs.Reminders;
import belfry.agent.jobs.WaitingBell;
import belfry.agent.jobs.WaitingList;
import belfry.agent.source.Receiver;
import belfry.common.Clock;
import belfry.common.Owner;
import belfry.common.bell.BellLog;
import belfry.common.bell.Mute;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.Origin;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The way of every bell, whatever its source: identify it, decide, act, and list it if it rang
 * unseen. The event loop owns it.
 */
final class Seat implements Receiver {
  private static final Logger LOG = LoggerFactory.getLogger(Seat.class);
  private static final BellOutcome SILENT =
      BellOutcome.newBuilder().setFate(Fate.FATE_SILENT).build();

  private final Identifier identifier;
  private final WaitingList waiting;
  private final Supplier<Policy> policy;
  private final Supplier<Desktop> desktop;
  private final Mute mute;
  private final DoNotDisturbQuestion doNotDisturb;
  private final PlanRunner runner;
  private final BellLog log;
  private final Owner loop;
  private final Clock clock;

  /** The policy changes with each reload, and the desktop as a display comes and goes. */
  Seat(
      Identifier identifier,
      WaitingList waiting,
      Supplier<Policy> policy,
      Supplier<Desktop> desktop,
      Mute mute,
      DoNotDisturbQuestion doNotDisturb,
      PlanRunner runner,
      BellLog log,
      Owner loop,
      Clock clock) {
    this.identifier = identifier;
    this.waiting = waiting;
    this.policy = policy;
    this.desktop = desktop;
    this.mute = mute;
    this.doNotDisturb = doNotDisturb;
    this.runner = runner;
    this.log = log;
    this.loop = loop;
    this.clock = clock;
  }

  @Override
  public void receive(Event event, Sender sender, Consumer<BellOutcome> reply) {
    loop.check();
    LOG.debug("source: {} from {}", event, sender);
    if (event instanceof Bell reported) {
      identifier.identify(reported, sender, bell -> identified(bell, sender.role(), reply));
    } else {
      respond(event, false, reply);
    }
  }

  @Override
  public void expect(int pid) {
    identifier.expect(pid);
  }

  @Override
  public void countSkipped(int bells) {
    log.count(Fate.FATE_FLOOD, bells);
  }

  /** Rings a waiting bell again, by the same rules. */
  void remind(Bell bell) {
    loop.check();
    respond(bell.again(clock.nanos(), Reminders.NAME), false, NO_REPLY);
  }

  /** Takes a made-up bell through the same steps, with no rules, cues or history. */
  void rehearse(Bell sample, PlanRunner silentRunner, Consumer<BellOutcome> reply) {
    identifier.identify(
        sample,
        Sender.NONE,
        found -> {
          Bell bell = found.orElseThrow();
          silentRunner.carryOut(
              bell, policy.get(), decide(bell, policy.get().soundOnly(), false), reply);
        });
  }

  /** {@code found} is empty for a bell that has rung already, or that the user does not need. */
  private void identified(Optional<Bell> found, Sender.Role role, Consumer<BellOutcome> reply) {
    if (found.isEmpty()) {
      LOG.debug("identified: a repeat");
      reply.accept(SILENT);
      return;
    }
    Bell bell = found.get();
    LOG.debug("identified: {}", bell);
    switch (role) {
      case ANSWER -> {
        waiting.answered(bell);
        reply.accept(SILENT);
      }
      case TOOL_END -> {
        // Tools can run in parallel, so one tool's end does not prove that the question was
        // answered. If we know the tty, we wait for a key press there.
        if (!bell.place().tty().isKnown()) {
          waiting.answered(bell);
        }
        reply.accept(SILENT);
      }
      case SAMPLE -> respond(bell, false, reply);
      default -> respond(bell, true, reply);
    }
  }

  /** {@code mayList} is whether the event may go on the waiting list. */
  private void respond(Event event, boolean mayList, Consumer<BellOutcome> reply) {
    // Do-not-disturb spares the keyboard's feedback, since the user asks for that with each key.
    if (policy.get().obeysDoNotDisturb() && event.origin() != Origin.ORIGIN_ACCESSX) {
      doNotDisturb.ask(on -> act(event, mayList, on, reply));
    } else {
      act(event, mayList, false, reply);
    }
  }

  private void act(
      Event event, boolean mayList, boolean doNotDisturbOn, Consumer<BellOutcome> reply) {
    Policy now = policy.get();
    Plan plan = decide(event, now, doNotDisturbOn);
    LOG.debug("plan: {}", plan);
    if (mayList && plan.worthAVisit() && event instanceof Bell bell) {
      WaitingBell entry = new WaitingBell(bell, clock.epochMillis());
      runner.carryOut(event, now, plan, reply.andThen(entry::setOutcome));
      waiting.rang(entry);
    } else {
      runner.carryOut(event, now, plan, reply);
    }
  }

  private Plan decide(Event event, Policy by, boolean doNotDisturbOn) {
    return Decision.plan(
        event, by, new CurrentSituation(event, desktop.get(), mute, doNotDisturbOn, clock));
  }
}
