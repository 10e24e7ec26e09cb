package belfry.agent.app;

import belfry.agent.act.BellSender;
import belfry.agent.act.CommandRunner;
import belfry.agent.act.Notifier;
import belfry.agent.act.PlanRunner;
import belfry.agent.bell.Bell;
import belfry.agent.cue.Notifications;
import belfry.agent.decide.Policy;
import belfry.agent.identify.CommandFinder;
import belfry.agent.source.EventLoop;
import belfry.common.Clock;
import belfry.common.bell.BellSink;
import belfry.common.cli.Command;
import belfry.common.posix.Posix;
import belfry.v1.Hello;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongSupplier;

/** Builds the parts of a seat, and connects them. It holds no logic of its own. */
final class SeatParts implements AutoCloseable {
  final SeatDisplay display;
  final SeatHistory history;
  final Configurator configurator;
  final Seat seat;
  final WarmUp warmUp;
  final RuleChecks ruleChecks;

  private final CommandRunner commands;

  /** {@code onChange} runs, on any thread, when a speaker or the mute has changed. */
  SeatParts(String displayName, EventLoop loop, Clock clock, Runnable onChange) {
    Hello hello =
        Hello.newBuilder()
            .setHost(Posix.hostName())
            .setDisplay(displayName)
            .setVersion(Command.version())
            .build();
    SpeakerFactory factory = SpeakerFactory.real(hello, clock, onChange);
    display = new SeatDisplay(loop, clock);
    history = new SeatHistory(hello.getHost(), clock, factory::historyKeeper);
    configurator = new Configurator(factory, history);
    commands = new CommandRunner(clock);

    UnseenBells unseen = new UnseenBells(display::desktop, loop);
    Notifier notifier = new Notifications(bell -> loop.execute(() -> unseen.goTo(bell)));
    Function<BellSender, PlanRunner> runner =
        sender -> new PlanRunner(sender, display::desktop, notifier, commands, loop, clock);
    LongSupplier sequences = new AtomicLong()::incrementAndGet;
    BellSink speaker = (bell, reply) -> speakers().ring(bell, reply);
    seat =
        new Seat(
            new CommandFinder(clock, loop),
            this::policy,
            display::desktop,
            runner.apply(new BellSender(speaker, history::record, hello, sequences, clock)),
            history.log,
            unseen,
            clock);
    seat.mute.watch(onChange);
    seat.mute.watch(
        () -> {
          if (seat.mute.isOn()) {
            speakers().silence();
          }
        });

    BellSink silent = WarmUp.silent(speaker);
    PlanRunner rehearser =
        runner.apply(new BellSender(silent, (bell, outcome) -> {}, hello, sequences, clock));
    warmUp =
        new WarmUp(
            loop,
            reply -> {
              Bell bell = display.sample();
              rehearser.carryOut(bell, policy(), seat.decide(bell, policy().soundOnly()), reply);
            });
    ruleChecks = new RuleChecks(silent, sequences, clock);
  }

  /** From any thread. */
  SpeakerSetup speakers() {
    return configurator.current().speakers();
  }

  /** From any thread. */
  Policy policy() {
    return configurator.current().policy();
  }

  @Override
  public void close() {
    commands.close();
    configurator.close();
  }
}
