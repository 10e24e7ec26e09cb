package belfry.agent;

import belfry.agent.act.BellSender;
import belfry.agent.act.CommandRunner;
import belfry.agent.act.PlanRunner;
import belfry.agent.act.cue.DoNotDisturb;
import belfry.agent.act.cue.Notifications;
import belfry.agent.bell.Bell;
import belfry.agent.claim.SeatClaim;
import belfry.agent.config.AgentOptions;
import belfry.agent.config.Configuration;
import belfry.agent.config.RuleChecks;
import belfry.agent.desktop.NativeWindows;
import belfry.agent.desktop.wayland.WaylandSession;
import belfry.agent.identify.Identifier;
import belfry.agent.identify.LookUp;
import belfry.agent.identify.Multiplexers;
import belfry.agent.identify.place.DesktopQuestions;
import belfry.agent.identify.place.PlaceFinder;
import belfry.agent.identify.process.ProcessTable;
import belfry.agent.identify.process.WatchedTtyTimes;
import belfry.agent.identify.tabs.TabbedTerminals;
import belfry.agent.jobs.view.CatchUp;
import belfry.agent.jobs.view.Reminders;
import belfry.agent.jobs.view.SharedJobs;
import belfry.agent.jobs.view.StaleCues;
import belfry.agent.source.EventLoop;
import belfry.agent.source.compositor.CompositorSource;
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
import belfry.common.posix.Signals;
import belfry.common.rpc.AgentStreams;
import belfry.common.rpc.transport.Transport;
import belfry.v1.Hello;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Builds an agent from its parts and runs it, for xbelld and xkbevd alike. The constructor makes
 * each part from those above it, {@link #connect} says which part follows which change, and {@link
 * #start} sets them going. The calling thread becomes the event loop.
 */
final class Agent {
  private static final int MAX_WAITING_RELOADS = 256;

  private final Startup startup;
  private final Clock clock;
  private final EventLoop loop;
  private final Hello hello;
  private final ChangeSignal reloadWanted;
  private final ChangeSignal speakersChanged;
  private final BellLog log;
  private final Mute mute;
  private final SeatHistory history;
  private final Configurator configurator;
  private final SeatSpeaker speaker;
  private final SeatDesktop desktop;
  private final Optional<WaylandSession> wayland;
  private final SeatJobs jobs;
  private final BellSender sender;
  private final Notifications notifier;
  private final CommandRunner commands;
  private final Seat seat;
  private final Reminders reminders;
  private final AgentStreams<BellSink> streams;
  private final AgentEndpoints endpoints;
  private final Reloader reloader;
  private final SeatDisplay display;
  private final WarmUp warmUp;
  private final AgentControl control;
  private final DoNotDisturb doNotDisturb = new DoNotDisturb();
  private final LongSupplier sequences = new AtomicLong()::incrementAndGet;

  /** It opens the endpoints and then runs each reload, one at a time. */
  private final Executor inOrder = Pools.work(1, MAX_WAITING_RELOADS);

  /** What must be closed at the end, the latest first. */
  private final Deque<Runnable> closers = new ArrayDeque<>();

  Agent(Startup startup, Clock clock) {
    this.startup = startup;
    this.clock = clock;
    loop = new EventLoop(clock);
    hello = startup.hello();
    String seatName = startup.seatName();

    // The settings, and the speakers that they ask for.
    reloadWanted = new ChangeSignal(loop);
    speakersChanged = new ChangeSignal(loop);
    SpeakerFactory speakers = SpeakerFactory.real(hello, clock, speakersChanged::raise);
    log = new BellLog(clock);
    mute = new Mute(clock);
    history = new SeatHistory(hello.getHost(), log, speakers::historyKeeper);
    configurator = new Configurator(speakers, history, loop);
    speaker = new SeatSpeaker(configurator, speakers, seatName, loop);

    // Identify: who rang, and where.
    desktop = new SeatDesktop(loop, clock);
    wayland =
        startup.inWaylandSession()
            ? Optional.of(new WaylandSession(loop, clock))
            : Optional.empty();
    NativeWindows windows = wayland.isPresent() ? wayland.get() : NativeWindows.NONE;
    ProcessTable processes = newProcessTable();
    var tabbed = TabbedTerminals.known(processes, new DesktopQuestions(desktop, loop));
    var places =
        new PlaceFinder(processes, Multiplexers.known(processes), tabbed, windows, seatName);

    // Jobs: who is working, and who waits for the user.
    jobs = new SeatJobs(processes, places, desktop, seatName, loop, clock);
    var identifier =
        new Identifier(
            processes, places, desktop, jobs.board::workingPlaces, LookUp.newPool(), loop, clock);

    // Act: sounds, cues and commands.
    sender = new BellSender(speaker, history::record, hello, sequences, loop, clock);
    notifier =
        new Notifications(bell -> Pools.WORK.execute(() -> jobs.commands.goTo(bell)), loop, clock);
    commands = new CommandRunner(loop, clock);

    // The seat takes each bell through those steps, and decides between them.
    seat = newSeat(identifier);
    reminders =
        new Reminders(jobs.board, () -> configurator.policy().remindSeconds(), seat::remind, loop);

    // The sources of bells: the socket, and the display. Each takes the seat as its Receiver.
    var socket = new SocketSource(seatName, clock, loop::wake, speaker::canPlay, seat);
    loop.add(socket);
    streams =
        new AgentStreams<>(
            Transport.NETWORK,
            clock,
            speaker::canPlay,
            ended -> {},
            (sink, fate, n) -> log.count(fate, n));
    endpoints =
        new AgentEndpoints(
            startup.displayName(), AgentRing.serving(socket, streams), socket.from(0), log);
    reloader = new Reloader(startup, configurator, endpoints, inOrder, loop);
    display = newDisplay();

    warmUp = newWarmUp();
    control = newControl();
  }

  /** Returns when a signal, bellctl, or the end of the display or session ends the agent. */
  void run() {
    Command.onTermination(loop::stop);
    Signals.onHangup(reloadWanted::raise);
    Configuration first = startup.configuration();
    // The launcher sees only flags, so it may have detached us though a file or resource says
    // nofork.
    if (first.isOn(AgentOptions.NO_FORK) && Readiness.askForForeground()) {
      return;
    }
    try {
      SeatClaim.make(
          startup.displayName(), startup.server().orElse(null), first.isOn(AgentOptions.REPLACE));
      closers.push(configurator::close);
      configurator.apply(first);
      connect();
      start();
      loop.run();
    } finally {
      closers.forEach(Runnable::run);
    }
  }

  /** X tells us which window rang and when a key was pressed. On Wayland the ttys must. */
  private ProcessTable newProcessTable() {
    if (!startup.inWaylandSession()) {
      return ProcessTable.SYSTEM;
    }
    WatchedTtyTimes ttys = new WatchedTtyTimes(loop, clock);
    loop.add(ttys);
    return ProcessTable.system(ttys);
  }

  private Seat newSeat(Identifier identifier) {
    return new Seat(
        identifier,
        jobs.board,
        configurator::policy,
        desktop,
        mute,
        new DoNotDisturbQuestion(doNotDisturb::isOn, LookUp.newPool(), loop, clock),
        new PlanRunner(sender, desktop, notifier, commands, clock),
        log,
        loop,
        clock);
  }

  private SeatDisplay newDisplay() {
    return new SeatDisplay(
        startup,
        configurator,
        reloader,
        seat,
        jobs.watch,
        desktop,
        speaker,
        mute,
        speakersChanged,
        loop,
        clock);
  }

  private WarmUp newWarmUp() {
    BellSink silent = WarmUp.silent(speaker::ringPastViewer);
    var unrecorded = new BellSender(silent, (bell, outcome) -> {}, hello, sequences, loop, clock);
    var runner = new PlanRunner(unrecorded, desktop, notifier, commands, clock);
    return new WarmUp(seat, display, runner, speaker, loop);
  }

  private AgentControl newControl() {
    var status =
        new SeatStatus(
            startup,
            configurator,
            reloader,
            display,
            desktop,
            speaker,
            history,
            endpoints,
            new RuleChecks(sequences, clock),
            doNotDisturb,
            loop);
    return new AgentControl(
        mute, log, status, configurator, reloader, display, jobs.commands, history, sender, loop);
  }

  private void connect() {
    reloadWanted.watch(() -> reloader.reload(display.settings(), Reloader::warn));
    configurator.watch(display::followSettings);
    configurator.watch(desktop::followSettings);
    configurator.watch(configuration -> reminders.follow(jobs.board.jobs()));
    jobs.board.follow(reminders::follow);
    jobs.board.follow(new StaleCues(notifier, this::withdraw)::follow);
    jobs.board.follow(new CatchUp(jobs.board, this::askIfAudible, seat::catchUp, loop)::follow);
    jobs.board.follow(changed -> shareJobs());
    configurator.watch(configuration -> shareJobs());
    configurator.watch(configuration -> speakersChanged.raise());
    mute.watch(speakersChanged::raise);
    mute.watch(this::fadeOutIfMuted);
    speakersChanged.watch(display::followSpeakers);
    speakersChanged.watch(warmUp::begin);
    speakersChanged.watch(streams::announce);
  }

  /** The display comes first, so that its bells are heard already while the sockets open. */
  private void start() {
    closers.push(sender::close);
    closers.push(commands::close);
    closers.push(jobs::close);
    closers.push(display::detach);
    closers.push(endpoints::close);
    if (startup.configuration().followsPairing()) {
      closers.push(new PairingWatch(Keyring.ofMachine(), reloadWanted::raise)::close);
    }
    display.start();
    if (startup.servesDesktop()) {
      startCompositorSource();
    }
    if (wayland.isPresent()) {
      desktop.join(wayland.get());
      desktop.followSettings(startup.configuration());
      boolean endsWithSession =
          startup.isXwayland() && !startup.configuration().isOn(AgentOptions.WAIT);
      wayland.get().start(jobs.watch::windowChanged, endsWithSession ? loop::stop : () -> {});
    }
    speakersChanged.raiseNow();
    SpeakerSetup firstSpeakers = configurator.speakers();
    inOrder.execute(
        () -> {
          jobs.openFiles();
          endpoints.open(control, firstSpeakers);
          loop.execute(() -> warmUp.whenLoaded(this::sayReady));
          loop.execute(jobs::rehearseFocus);
        });
  }

  /** The desktop's own bell is silenced at the same times as the X server's beep. */
  private void startCompositorSource() {
    var source =
        new CompositorSource(
            seat,
            startup.inWaylandSession(),
            command -> jobs.cleanup.put(CompositorSource.class, command),
            loop,
            clock);
    closers.push(source::close);
    speakersChanged.watch(() -> source.setSilenced(speaker.canPlay() || mute.isOn()));
    configurator.watch(configuration -> source.followSetup());
    source.followSetup();
  }

  private void shareJobs() {
    configurator.speakers().showJobs(new SharedJobs(jobs.board, sender::describe, loop));
  }

  private void withdraw(Bell question) {
    sender.withdraw(question);
    seat.pendingCopyOf(question).ifPresent(sender::withdraw);
  }

  private void askIfAudible(Consumer<Boolean> next) {
    seat.askIfDoNotDisturbIsOn(
        isOn -> {
          if (isOn) {
            next.accept(false);
          } else {
            sender.askIfAudible(audible -> loop.execute(() -> next.accept(audible)));
          }
        });
  }

  private void fadeOutIfMuted() {
    if (mute.isOn()) {
      configurator.speakers().silence();
      loop.execute(sender::mutePendingNews);
    }
  }

  private void sayReady() {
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
