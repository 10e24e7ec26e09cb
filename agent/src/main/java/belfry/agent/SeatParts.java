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
import belfry.agent.desktop.Desktop;
import belfry.agent.desktop.NativeWindows;
import belfry.agent.identify.Identifier;
import belfry.agent.identify.LookUp;
import belfry.agent.identify.Multiplexer;
import belfry.agent.identify.Searches;
import belfry.agent.identify.Visits;
import belfry.agent.identify.process.ProcessTable;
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
  final SeatWaiting waiting;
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
    Searches searches = new Searches(processes, Multiplexer.known(processes), windows, seatName);
    Notifier notifier = new Notifications(this::visit, clock);
    Function<BellSender, PlanRunner> runner =
        through -> new PlanRunner(through, display::desktop, notifier, commands, loop, clock);
    LongSupplier sequences = new AtomicLong()::incrementAndGet;
    BellSink speaker = (bell, reply) -> speaker().ring(bell, reply);
    Identifier identifier =
        new Identifier(
            searches, display::desktop, Identifier.searchThreads("identify"), loop, loop, clock);
    sender = new BellSender(speaker, history::record, hello, sequences, clock);
    seat =
        new Seat(
            identifier,
            this::policy,
            display::desktop,
            runner.apply(sender),
            new DoNotDisturbQuestion(
                doNotDisturb::isOn,
                new LookUp.Threading(Identifier.searchThreads("dnd"), loop, loop, clock)),
            history.log,
            loop,
            clock);
    waiting =
        new SeatWaiting(seat, seatName, this::policy, searches, desktopCalls(loop), loop, clock);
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

  private void visit(Bell bell) {
    waiting.visitLater(bell);
  }

  private Visits.DesktopCalls desktopCalls(EventLoop loop) {
    return new Visits.DesktopCalls() {
      @Override
      public <T> T call(Function<Desktop, T> question) {
        return loop.call(() -> question.apply(display.desktop()));
      }
    };
  }

  @Override
  public void close() {
    waiting.close();
    commands.close();
    configurator.close();
  }
}
