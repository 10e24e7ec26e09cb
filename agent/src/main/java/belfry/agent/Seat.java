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
import belfry.agent.jobs.JobBoard;
import belfry.agent.jobs.JobEvent;
import belfry.agent.jobs.view.Reminders;
import belfry.agent.source.Receiver;
import belfry.common.Clock;
import belfry.common.Owner;
import belfry.common.TokenBucket;
import belfry.common.bell.BellLog;
import belfry.common.bell.Mute;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.Origin;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The way of every bell, whatever its source: identify it, tell the jobs, decide and act. The event
 * loop owns it.
 */
final class Seat implements Receiver {
  private static final Logger LOG = LoggerFactory.getLogger(Seat.class);
  private static final int YIELD_GAP_MILLIS = 100;
  private static final BellOutcome SILENT =
      BellOutcome.newBuilder().setFate(Fate.FATE_SILENT).build();

  private final Identifier identifier;
  private final JobBoard jobs;
  private final Supplier<Policy> policy;
  private final Supplier<Desktop> desktop;
  private final Mute mute;
  private final DoNotDisturbQuestion doNotDisturb;
  private final PlanRunner runner;
  private final BellLog log;
  private final Owner loop;
  private final Clock clock;
  private final TokenBucket yields;
  private final Map<String, Bell> pendingCopies = new HashMap<>();

  /** The policy changes with each reload, and the desktop as a display comes and goes. */
  Seat(
      Identifier identifier,
      JobBoard jobs,
      Supplier<Policy> policy,
      Supplier<Desktop> desktop,
      Mute mute,
      DoNotDisturbQuestion doNotDisturb,
      PlanRunner runner,
      BellLog log,
      Owner loop,
      Clock clock) {
    this.identifier = identifier;
    this.jobs = jobs;
    this.policy = policy;
    this.desktop = desktop;
    this.mute = mute;
    this.doNotDisturb = doNotDisturb;
    this.runner = runner;
    this.log = log;
    this.loop = loop;
    this.clock = clock;
    yields = new TokenBucket(1, YIELD_GAP_MILLIS, clock.nanos());
  }

  @Override
  public void receive(Event event, Sender sender, Consumer<BellOutcome> reply) {
    loop.check();
    LOG.debug("source: {} from {}", event, sender);
    if (event instanceof Bell reported) {
      identifier.identify(reported, sender, bell -> identified(bell, sender, reply));
    } else {
      respond(event, UnaryOperator.identity(), reply);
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

  /** Rings a question again, by the same rules. {@code reply} runs on the event loop. */
  void remind(Bell bell, Consumer<BellOutcome> reply) {
    loop.check();
    ringAgain(bell.again(clock.nanos(), Reminders.NAME), UnaryOperator.identity(), reply);
  }

  /** Sounds news that went unheard. Its commands and cues have had their turn. */
  void catchUp(Bell bell, Consumer<BellOutcome> reply) {
    loop.check();
    ringAgain(bell.again(clock.nanos(), bell.name()), Plan::soundsOnly, reply);
  }

  /** The reminder or catch-up of that bell which is still being tried, if there is one. */
  Optional<Bell> pendingCopyOf(Bell bell) {
    return Optional.ofNullable(pendingCopies.get(bell.jobKey()));
  }

  /** Calls {@code next} on the event loop, now or later. */
  void askIfDoNotDisturbIsOn(Consumer<Boolean> next) {
    if (policy.get().obeysDoNotDisturb()) {
      doNotDisturb.ask(next);
    } else {
      next.accept(false);
    }
  }

  /** Takes a made-up bell through the same steps, with no rules, cues or history. */
  void rehearse(Bell sample, PlanRunner silentRunner, Consumer<BellOutcome> reply) {
    identifier.rehearse(
        sample,
        bell ->
            silentRunner.carryOut(
                bell, policy.get(), decide(bell, policy.get().soundOnly(), false), reply));
  }

  /** {@code found} is empty for a second report of a bell that has rung already. */
  private void identified(Optional<Bell> found, Sender sender, Consumer<BellOutcome> reply) {
    LOG.debug("identified: {}", found);
    if (found.isEmpty()) {
      reply.accept(SILENT);
    } else if (sender.isSample()) {
      playSample(found.get(), reply);
    } else {
      jobs.take(
          found.get(),
          ring -> ring.ifPresentOrElse(bell -> ring(bell, reply), () -> reply.accept(SILENT)));
    }
  }

  private void ring(Bell bell, Consumer<BellOutcome> reply) {
    // News may take a minute to sound, and a hook wants to know only that we have it. Its source
    // passes on the first answer alone.
    if (bell.isNews() && !bell.hook().getId().isEmpty()) {
      reply.accept(BellOutcome.newBuilder().setFate(Fate.FATE_PENDING).build());
    }
    askIfHeld(
        bell,
        held -> {
          Plan plan = decide(bell, policy.get(), held);
          Consumer<BellOutcome> note =
              onLoop(outcome -> jobs.apply(new JobEvent.Sounded(bell.stamp(), outcome)));
          runner.carryOut(
              bell, policy.get(), plan, plan.worthAVisit() ? reply.andThen(note) : reply);
          letTheSoundGoFirst();
          jobs.rang(bell, plan.worthAVisit());
        });
  }

  /**
   * The kernel often queues the thread that was woken for the sound behind this one, where it would
   * wait for the work on the jobs. On a busy machine each yield costs us a turn, so a flood of
   * bells gets few.
   */
  @SuppressWarnings("ThreadPriorityCheck") // Only the delay depends on it, and never the outcome.
  private void letTheSoundGoFirst() {
    if (yields.take(clock.nanos())) {
      Thread.yield();
    }
  }

  private void ringAgain(Bell copy, UnaryOperator<Plan> trim, Consumer<BellOutcome> reply) {
    pendingCopies.put(copy.jobKey(), copy);
    respond(
        copy, trim, onLoop(reply.andThen(outcome -> pendingCopies.remove(copy.jobKey(), copy))));
  }

  /** A sample asks nothing of the user, and no job would ever close its notification. */
  private void playSample(Bell sample, Consumer<BellOutcome> reply) {
    askIfHeld(
        sample,
        held ->
            runner.carryOut(
                sample, policy.get(), decide(sample, policy.get().withoutAlerts(), held), reply));
  }

  /** For an event that changes no job. */
  private void respond(Event event, UnaryOperator<Plan> trim, Consumer<BellOutcome> reply) {
    askIfHeld(
        event,
        held ->
            runner.carryOut(
                event, policy.get(), trim.apply(decide(event, policy.get(), held)), reply));
  }

  /** Do-not-disturb spares the keyboard's feedback, since the user asks for that with each key. */
  private void askIfHeld(Event event, Consumer<Boolean> next) {
    if (event.origin() == Origin.ORIGIN_ACCESSX) {
      next.accept(false);
    } else {
      askIfDoNotDisturbIsOn(next);
    }
  }

  /** A speaker answers on any thread. */
  private Consumer<BellOutcome> onLoop(Consumer<BellOutcome> next) {
    return outcome -> loop.execute(() -> next.accept(outcome));
  }

  private Plan decide(Event event, Policy by, boolean doNotDisturbOn) {
    Plan plan =
        Decision.plan(
            event, by, new CurrentSituation(event, desktop.get(), mute, doNotDisturbOn, clock));
    LOG.debug("plan: {}", plan);
    return plan;
  }
}
