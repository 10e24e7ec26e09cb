package belfry.agent;

import belfry.agent.act.PlanRunner;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.bell.Sender;
import belfry.agent.decide.CurrentSituation;
import belfry.agent.decide.Decision;
import belfry.agent.decide.Plan;
import belfry.agent.decide.Policy;
import belfry.agent.decide.rules.Situation;
import belfry.agent.desktop.Desktop;
import belfry.agent.identify.Identifier;
import belfry.agent.jobs.Reminders;
import belfry.agent.jobs.WaitingBell;
import belfry.agent.jobs.WaitingList;
import belfry.agent.source.Receiver;
import belfry.common.Clock;
import belfry.common.bell.BellLog;
import belfry.common.bell.Mute;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.Origin;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The way of every bell, whatever its source: identify, decide, act. The seat owns the mute, the
 * history and the waiting list, which stay while displays and speakers come and go. Runs on the
 * event thread.
 */
public final class Seat implements Receiver {
  private static final Logger LOG = LoggerFactory.getLogger(Seat.class);

  public final Mute mute;
  public final BellLog log;
  public final WaitingList waiting;

  private final Identifier identifier;
  private final Supplier<Policy> policy;
  private final Supplier<Desktop> desktop;
  private final PlanRunner runner;
  private final DoNotDisturbQuestion doNotDisturb;
  private final Clock clock;

  public Seat(
      Identifier identifier,
      Supplier<Policy> policy,
      Supplier<Desktop> desktop,
      PlanRunner runner,
      DoNotDisturbQuestion doNotDisturb,
      BellLog log,
      WaitingList waiting,
      Clock clock) {
    this.identifier = identifier;
    this.policy = policy;
    this.desktop = desktop;
    this.runner = runner;
    this.doNotDisturb = doNotDisturb;
    this.log = log;
    this.clock = clock;
    mute = new Mute(clock);
    this.waiting = waiting;
  }

  @Override
  public void receive(Event event, Sender sender, Consumer<BellOutcome> reply) {
    LOG.debug("source: {} from {}", event, sender);
    if (!(event instanceof Bell reported)) {
      respond(event, true, reply);
      return;
    }
    identifier.identify(
        reported,
        sender,
        bell -> {
          LOG.debug("identified: {}", bell.isPresent() ? bell.get() : "a repeat");
          Sender.Role role = sender.role();
          if (bell.isPresent() && role != Sender.Role.ANSWER && role != Sender.Role.TOOL_END) {
            respond(bell.get(), role != Sender.Role.SAMPLE, reply);
          } else {
            // At a tty the user's key shows an answer, where a tool may end beside an open
            // question.
            bell.filter(answer -> role == Sender.Role.ANSWER || !answer.place().tty().isKnown())
                .ifPresent(waiting::answered);
            reply.accept(BellOutcome.newBuilder().setFate(Fate.FATE_SILENT).build());
          }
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

  /** Rings a waiting bell again, by the same rules. */
  void remind(Bell bell) {
    respond(bell.again(clock.nanos(), Reminders.NAME), false, NO_REPLY);
  }

  public Plan decide(Event event, Policy by, boolean doNotDisturbOn) {
    return Decision.plan(event, by, situationOf(event, doNotDisturbOn));
  }

  private Situation situationOf(Event event, boolean doNotDisturbOn) {
    return new CurrentSituation(event, desktop.get(), mute, doNotDisturbOn, clock);
  }

  private void respond(Event event, boolean mayWait, Consumer<BellOutcome> reply) {
    // The keyboard's feedback is something that the user asks for with each key.
    if (policy.get().obeysDoNotDisturb() && event.origin() != Origin.ORIGIN_ACCESSX) {
      doNotDisturb.ask(on -> act(event, mayWait, on, reply));
    } else {
      act(event, mayWait, false, reply);
    }
  }

  private void act(
      Event event, boolean mayWait, boolean doNotDisturbOn, Consumer<BellOutcome> reply) {
    Policy now = policy.get();
    Plan plan = decide(event, now, doNotDisturbOn);
    LOG.debug("plan: {}", plan);
    if (mayWait && plan.worthAVisit() && event instanceof Bell bell) {
      WaitingBell entry = new WaitingBell(bell, clock.epochMillis());
      runner.carryOut(event, now, plan, reply.andThen(entry::setOutcome));
      waiting.rang(entry);
    } else {
      runner.carryOut(event, now, plan, reply);
    }
  }
}
