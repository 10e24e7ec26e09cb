package belfry.agent;

import belfry.agent.act.BellSender;
import belfry.agent.act.CommandRunner;
import belfry.agent.act.PlanRunner;
import belfry.agent.act.cue.DoNotDisturb;
import belfry.agent.act.cue.Notifications;
import belfry.agent.claim.SeatClaim;
import belfry.agent.config.AgentOptions;
import belfry.agent.config.Configuration;
import belfry.agent.config.RuleChecks;
import belfry.agent.desktop.NativeWindows;
import belfry.agent.desktop.wayland.WaylandSession;
import belfry.agent.identify.Identifier;
import belfry.agent.identify.LookUp;
import belfry.agent.identify.Multiplexers;
import belfry.agent.identify.place.PlaceFinder;
import belfry.agent.identify.process.ProcessTable;
import belfry.agent.jobs.Reminders;
import belfry.agent.jobs.Waiting;
import belfry.agent.jobs.WaitingList;
import belfry.agent.source.EventLoop;
import belfry.agent.source.socket.AgentRing;
import belfry.agent.source.socket.SocketSource;
import belfry.agent.speaker.SpeakerFactory;
import belfry.agent.speaker.SpeakerSetup;
import belfry.agent.speaker.link.Keyring;
import belfry.common.Clock;
import belfry.common.Pools;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellSink;
import belfry.common.bell.Mute;
import belfry.common.options.Command;
import belfry.common.options.Readiness;
import belfry.common.posix.Posix;
import belfry.common.posix.Signals;
import belfry.common.rpc.AgentStreams;
import belfry.v1.Hello;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Builds an agent from its parts and runs it, for xbelld and xkbevd alike. All the wiring is in
 * {@link #start}, where each part is made from those above it. The calling thread becomes the event
 * loop.
 */
final class Agent {
  private static final int MAX_WAITING_RELOADS = 256;

  private final Startup startup;
  private final Clock clock;
  private final EventLoop loop;

  /** What must be closed at the end, the latest first. */
  private final Deque<Runnable> closers = new ArrayDeque<>();

  Agent(Startup startup, Clock clock) {
    this.startup = startup;
    this.clock = clock;
    loop = new EventLoop(clock);
  }

  /** Returns when a signal, bellctl, or the end of the display or session ends the agent. */
  void run() {
    Command.onTermination(loop::stop);
    ChangeSignal hangup = new ChangeSignal(loop);
    Signals.onHangup(hangup::raise);
    // The launcher sees only flags, so it may have detached us though a file or resource says
    // nofork.
    if (startup.configuration().isOn(AgentOptions.NO_FORK) && Readiness.askForForeground()) {
      return;
    }
    try {
      SeatClaim.make(
          startup.displayName(),
          startup.server().orElse(null),
          startup.configuration().isOn(AgentOptions.REPLACE));
      start(hangup);
      loop.run();
    } finally {
      closers.forEach(Runnable::run);
    }
  }

  private void start(ChangeSignal reloadWanted) {
    String seatName = startup.seatName();
    Hello hello =
        Hello.newBuilder()
            .setHost(Posix.hostName())
            .setDisplay(startup.displayName())
            .setVersion(Command.version())
            .build();

    // The settings, and the speakers that they ask for.
    ChangeSignal speakersChanged = new ChangeSignal(loop);
    SpeakerFactory speakers = SpeakerFactory.real(hello, clock, speakersChanged::raise);
    BellLog log = new BellLog(clock);
    SeatHistory history = new SeatHistory(hello.getHost(), log, speakers::historyKeeper);
    Configurator configurator = new Configurator(speakers, history, loop);
    closers.push(configurator::close);
    configurator.apply(startup.configuration());
    SeatSpeaker speaker = new SeatSpeaker(configurator, speakers, seatName, loop);
    Mute mute = new Mute(clock);

    // Identify: who rang, and where.
    Optional<WaylandSession> wayland =
        startup.inWaylandSession() ? Optional.of(new WaylandSession(clock)) : Optional.empty();
    NativeWindows nativeWindows = wayland.isPresent() ? wayland.get() : NativeWindows.NONE;
    SeatDesktop desktop = new SeatDesktop(loop, clock);
    ProcessTable processes = ProcessTable.SYSTEM;
    PlaceFinder places =
        new PlaceFinder(processes, Multiplexers.known(processes), nativeWindows, seatName);
    Identifier identifier =
        new Identifier(processes, places, desktop, LookUp.newPool(), loop, clock);

    // Jobs: the bells that wait for the user.
    WaitingList waitingList = new WaitingList(desktop, loop, clock);
    Waiting waiting = new Waiting(waitingList, places, desktop, seatName, loop, clock);
    closers.push(waiting::close);

    // Act: sounds, cues and commands.
    LongSupplier sequences = new AtomicLong()::incrementAndGet;
    BellSender sender = new BellSender(speaker, history::record, hello, sequences, clock);
    Notifications notifier = new Notifications(waiting::visitLater, clock);
    CommandRunner commands = new CommandRunner(loop, clock);
    closers.push(commands::close);
    PlanRunner runner = new PlanRunner(sender, desktop, notifier, commands, clock);

    // The seat takes each bell through those steps.
    DoNotDisturb doNotDisturb = new DoNotDisturb();
    Seat seat =
        new Seat(
            identifier,
            waitingList,
            configurator::policy,
            desktop,
            mute,
            new DoNotDisturbQuestion(doNotDisturb::isOn, LookUp.newPool(), loop, clock),
            runner,
            log,
            loop,
            clock);
    Reminders reminders =
        waiting.startReminders(() -> configurator.policy().remindSeconds(), seat::remind);

    // The sources of bells. A new one is made here, with the seat as its Receiver.
    SocketSource socketSource =
        new SocketSource(seatName, clock, loop::wake, speaker::couldPlay, seat);
    loop.add(socketSource);
    AgentStreams<BellSink> streams =
        new AgentStreams<>(
            clock, speaker::couldPlay, ended -> {}, (sink, fate, bells) -> log.count(fate, bells));
    AgentEndpoints endpoints =
        new AgentEndpoints(
            seatName, AgentRing.serving(socketSource, streams), socketSource.from(0), log);
    Executor inOrder = Pools.work(1, MAX_WAITING_RELOADS);
    Reloader reloader = new Reloader(startup, configurator, endpoints, inOrder, loop);
    SeatDisplay display =
        new SeatDisplay(
            startup,
            configurator,
            reloader,
            seat,
            waitingList,
            desktop,
            speaker,
            mute,
            speakersChanged,
            loop,
            clock);
    closers.push(display::detach);
    closers.push(endpoints::close);

    // Silent bells that warm the path, and what bellctl may ask.
    BellSender silentSender =
        new BellSender(
            WarmUp.silent(speaker::ringPastViewer), (bell, outcome) -> {}, hello, sequences, clock);
    WarmUp warmUp =
        new WarmUp(
            seat,
            display,
            new PlanRunner(silentSender, desktop, notifier, commands, clock),
            speaker,
            loop);
    StatusReport status =
        new StatusReport(
            startup,
            configurator,
            display,
            desktop,
            speaker,
            history,
            endpoints,
            new RuleChecks(sequences, clock),
            doNotDisturb,
            loop);
    AgentControl control =
        new AgentControl(
            mute, log, status, configurator, reloader, display, waiting, history, sender, loop);

    // Who follows which change.
    reloadWanted.watch(() -> reloader.reload(display.settings(), Reloader::warn));
    configurator.watch(display::followSettings);
    configurator.watch(desktop::followSettings);
    configurator.watch(configuration -> reminders.reloaded());
    configurator.watch(configuration -> speakersChanged.raise());
    mute.watch(speakersChanged::raise);
    mute.watch(() -> loop.execute(() -> speaker.followMute(mute)));
    speakersChanged.watch(speaker::noteWhetherItCanPlay);
    speakersChanged.watch(display::followSpeakers);
    speakersChanged.watch(warmUp::begin);
    speakersChanged.watch(streams::announce);
    if (startup.configuration().followsPairing()) {
      closers.push(new PairingWatch(Keyring.ofMachine(), reloadWanted::raise)::close);
    }

    // Begin. The display's bells are heard already while the sockets open.
    display.start();
    if (wayland.isPresent()) {
      desktop.join(wayland.get(), waitingList::seen);
      desktop.followSettings(startup.configuration());
      boolean endsWithSession =
          startup.isXwayland() && !startup.configuration().isOn(AgentOptions.WAIT);
      wayland.get().start(endsWithSession ? loop::stop : () -> {});
    }
    speakersChanged.raiseNow();
    SpeakerSetup firstSpeakers = configurator.speakers();
    inOrder.execute(
        () -> {
          endpoints.open(control, firstSpeakers);
          waiting.openStatusFile();
          loop.execute(() -> warmUp.whenLoaded(() -> sayReady(display, endpoints)));
        });
  }

  private void sayReady(SeatDisplay display, AgentEndpoints endpoints) {
    Logger logger = LoggerFactory.getLogger(Agent.class);
    Configuration configuration = startup.configuration();
    boolean verbose = configuration.isOn(AgentOptions.VERBOSE);
    if (display.isAttached()) {
      display.sayListening();
    } else if (!startup.displayName().isEmpty() && !startup.isXwayland()) {
      logger.info("waiting for display \"{}\"", startup.displayName());
    } else if (verbose) {
      logger.info("listening to {}", endpoints.addresses().stream().findFirst().orElse("nothing"));
    }
    // A rule may print, so an agent with rules keeps its standard output.
    Readiness.ready(verbose || !configuration.rules().rules().isEmpty());
  }
}
