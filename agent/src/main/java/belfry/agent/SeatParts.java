package belfry.agent;

import belfry.agent.act.BellSender;
import belfry.agent.act.CommandRunner;
import belfry.agent.act.Notifier;
import belfry.agent.act.PlanRunner;
import belfry.agent.act.cue.DoNotDisturb;
import belfry.agent.act.cue.Notifications;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Sender;
import belfry.agent.config.RuleChecks;
import belfry.agent.decide.Plan;
import belfry.agent.decide.Policy;
import belfry.agent.desktop.NativeWindows;
import belfry.agent.identify.Identifier;
import belfry.agent.identify.LookUp;
import belfry.agent.identify.Multiplexers;
import belfry.agent.identify.place.PlaceFinder;
import belfry.agent.identify.process.ProcessTable;
import belfry.agent.jobs.Reminders;
import belfry.agent.jobs.Waiting;
import belfry.agent.jobs.WaitingList;
import belfry.agent.source.EventLoop;
import belfry.agent.source.x11.DisplaySource;
import belfry.agent.speaker.SpeakerFactory;
import belfry.agent.speaker.SpeakerSetup;
import belfry.agent.speaker.ViewerLink;
import belfry.agent.speaker.ViewerSpeaker;
import belfry.common.Clock;
import belfry.common.bell.BellSink;
import belfry.common.bell.Speaker;
import belfry.common.options.Command;
import belfry.common.paths.Sockets;
import belfry.common.posix.Posix;
import belfry.v1.Hello;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongSupplier;

/** Builds the parts of a seat, and connects them. It holds no logic of its own. */
final class SeatParts implements AutoCloseable {
  final SeatDisplay display;
  final SeatHistory history;
  final Configurator configurator;
  final Seat seat;
  final Waiting waiting;
  final Reminders reminders;
  final DoNotDisturb doNotDisturb = new DoNotDisturb();
  final BellSender sender;
  final WarmUp warmUp;
  final RuleChecks ruleChecks;

  private final CommandRunner commands;

  /** {@code onChange} runs, on any thread, when a speaker or the mute has changed. */
  SeatParts(
      String displayName, NativeWindows windows, EventLoop loop, Clock clock, Runnable onChange) {
    Hello hello =
        Hello.newBuilder()
            .setHost(Posix.hostName())
            .setDisplay(displayName)
            .setVersion(Command.version())
            .build();
    String seatName = Sockets.seat(displayName);
    SpeakerFactory factory = SpeakerFactory.real(hello, clock, onChange);
    display = new SeatDisplay(loop, clock, source -> viewerOf(source, seatName, factory));
    history = new SeatHistory(hello.getHost(), clock, factory::historyKeeper);
    configurator = new Configurator(factory, history);
    commands = new CommandRunner(clock);

    ProcessTable processes = ProcessTable.SYSTEM;
    PlaceFinder places =
        new PlaceFinder(processes, Multiplexers.known(processes), windows, seatName);
    WaitingList waitingList = new WaitingList(display::desktop, loop, clock);
    waiting = new Waiting(waitingList, places, display::desktop, seatName, loop, clock);
    Notifier notifier = new Notifications(waiting::visitLater, clock);
    Function<BellSender, PlanRunner> runner =
        through -> new PlanRunner(through, display::desktop, notifier, commands, loop, clock);
    LongSupplier sequences = new AtomicLong()::incrementAndGet;
    BellSink speaker = (bell, reply) -> speaker().ring(bell, reply);
    Identifier identifier =
        new Identifier(processes, places, display::desktop, LookUp.newPool(), loop, clock);
    sender = new BellSender(speaker, history::record, hello, sequences, clock);
    seat =
        new Seat(
            identifier,
            this::policy,
            display::desktop,
            runner.apply(sender),
            new DoNotDisturbQuestion(doNotDisturb::isOn, LookUp.newPool(), loop, clock),
            history.log,
            waitingList,
            clock);
    reminders = waiting.startReminders(() -> policy().remindSeconds(), seat::remind);
    seat.mute.watch(onChange);
    seat.mute.watch(
        () -> {
          if (seat.mute.isOn()) {
            speakers().silence();
          }
        });

    BellSink silent = WarmUp.silent((bell, reply) -> speakers().ring(bell, reply));
    PlanRunner rehearser =
        runner.apply(new BellSender(silent, (bell, outcome) -> {}, hello, sequences, clock));
    warmUp =
        new WarmUp(
            loop,
            reply ->
                identifier.identify(
                    display.sample(),
                    Sender.NONE,
                    sample -> {
                      Bell bell = sample.orElseThrow();
                      Plan plan = seat.decide(bell, policy().soundOnly(), false);
                      rehearser.carryOut(bell, policy(), plan, reply);
                    }));
    ruleChecks = new RuleChecks(silent, sequences, clock);
  }

  /** From any thread. */
  SpeakerSetup speakers() {
    return configurator.current().speakers();
  }

  /** Where a bell goes. From any thread. */
  Speaker speaker() {
    Optional<ViewerSpeaker> viewer = display.viewer();
    return viewer.isPresent() ? viewer.get() : speakers();
  }

  /** From any thread. */
  Policy policy() {
    return configurator.current().policy();
  }

  private ViewerSpeaker viewerOf(DisplaySource source, String seatName, SpeakerFactory factory) {
    return new ViewerSpeaker(
        source.remoteDesktop(),
        source::ringViewer,
        this::speakers,
        new ViewerLink(Sockets.viewer(seatName).path(), factory),
        factory);
  }

  @Override
  public void close() {
    waiting.close();
    commands.close();
    configurator.close();
  }
}
