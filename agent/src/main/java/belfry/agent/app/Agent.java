package belfry.agent.app;

import static java.util.Objects.requireNonNull;

import belfry.agent.bell.Program;
import belfry.agent.config.AgentOptions;
import belfry.agent.config.CommandProfile;
import belfry.agent.config.Configuration;
import belfry.agent.cue.x11.XDesktop;
import belfry.agent.source.EventLoop;
import belfry.agent.source.WaylandSession;
import belfry.agent.source.socket.AgentRing;
import belfry.agent.source.socket.SocketSource;
import belfry.agent.source.x11.DisplaySource;
import belfry.agent.source.x11.DisplayWatch;
import belfry.agent.source.x11.TapChoice;
import belfry.agent.source.x11.XServer;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Sockets;
import belfry.common.Threads;
import belfry.common.UserPaths;
import belfry.common.bell.BellSink;
import belfry.common.cli.Command;
import belfry.common.cli.Readiness;
import belfry.common.cli.Settings;
import belfry.common.posix.Signals;
import belfry.common.service.AgentStreams;
import belfry.v1.DaemonStatus;
import belfry.v1.StatusRequest;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The agent's life, from its start to its end. The calling thread becomes the event thread. */
public final class Agent {
  private static final Logger LOG = LoggerFactory.getLogger(Agent.class);

  private final Settings flags;
  private final CommandProfile profile;
  private final Clock clock;
  private final EventLoop loop;

  /** Empty if the agent is to have no display. */
  private final String displayName;

  /** The display is a Wayland session's, and so may come and go while the session stays. */
  private final boolean wayland;

  private final DisplayWatch watch;

  /** What has been started, the latest first. */
  private final Deque<Runnable> closers = new ArrayDeque<>();

  private Configuration configuration;
  private @Nullable XServer firstServer;
  private volatile @Nullable Seat seat;
  private volatile @Nullable AgentSockets sockets;
  private boolean hasPidFile;

  /**
   * Opens the display, since that holds some of the configuration. Fails if there is none and none
   * is to be waited for.
   */
  public Agent(Settings flags, CommandProfile profile, Clock clock) {
    this.flags = flags;
    this.profile = profile;
    this.clock = clock;
    loop = new EventLoop(clock);
    Settings early = Configuration.withoutResources(flags);
    Optional<String> named = early.get(AgentOptions.DISPLAY);
    boolean none =
        early.isOn(AgentOptions.NO_DISPLAY)
            && (flags.isOn(AgentOptions.NO_DISPLAY) || flags.get(AgentOptions.DISPLAY).isEmpty());
    displayName = none ? "" : named.orElse(UserPaths.environment("DISPLAY", ""));
    wayland = !none && named.isEmpty() && WaylandSession.isRunning();
    watch = new DisplayWatch(displayName, wayland);
    Failure noDisplay = null;
    try {
      firstServer = none || (wayland && displayName.isEmpty()) ? null : watch.open();
    } catch (Failure failure) {
      noDisplay = failure;
    }
    configuration = Configuration.read(flags, profile, firstServer);
    if (noDisplay != null && (displayName.isEmpty() || !outlivesDisplay())) {
      throw noDisplay;
    }
  }

  /** Returns when a signal, bellctl, or the end of the display or session ends the agent. */
  public void run() {
    Command.onTermination(this::stop);
    Signals.onHangup(() -> loop.execute(() -> Command.reload(this::reload)));
    try {

      // The launcher sees only flags, so it may have put us in the background against the rest.
      if (!(configuration.isOn(AgentOptions.NO_FORK) && Readiness.askForForeground())) {
        start(firstServer);
        loop.run();
      }
    } finally {
      closers.forEach(Runnable::run);
    }
  }

  /** From any thread. */
  void stop() {
    loop.stop();
  }

  /** From any thread. It may block. */
  DaemonStatus status(StatusRequest request) {
    DaemonStatus.Builder status =
        seat()
            .speakers()
            .status(request)
            .setAgents(1)
            .addAllListen(requireNonNull(sockets).addresses());
    return status
        .setAgent(
            status.getAgent().toBuilder()
                .addAllFindings(request.getExamine() ? seat().findings() : List.of())
                .setDisplay(seat().display() == null ? "" : displayName)
                .setDisplayless(displayName.isEmpty()))
        .build();
  }

  /** From any thread but the event thread. */
  void reloadAndWait() {
    onEventThread(
        () -> {
          reload();
          return true;
        });
  }

  /** From any other thread. A {@link Failure} there is one here. */
  <T> T onEventThread(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(work, loop).join();
    } catch (CompletionException e) {
      throw new Failure(Failure.reason(e));
    }
  }

  private void start(@Nullable XServer server) {
    SeatClaim.make(displayName, server, configuration.isOn(AgentOptions.REPLACE));

    Seat started = new Seat(configuration, displayName, loop, clock);
    seat = started;
    closers.push(started::close);
    closers.push(this::detach);
    if (server != null) {
      attach(server);
    } else if (!displayName.isEmpty()) {
      awaitDisplay();
    }
    started.followSpeakers();
    writePidFile();
    if (wayland && !configuration.isOn(AgentOptions.WAIT)) {
      WaylandSession.onEnd(this::stop);
    }
    SocketSource source =
        new SocketSource(
            Sockets.seat(displayName),
            clock,
            loop::wake,
            started::canPlay,
            this::programOf,
            started);
    loop.add(source);
    AgentStreams<BellSink> streams = new AgentStreams<>(clock, started::canPlay, sink -> {});
    started.watch(streams::announce);
    Configuration atStart = configuration;
    // The display's bells are heard while the sockets open.
    Thread opening =
        Threads.start(
            "ready",
            () ->
                becomeReady(
                    new AgentSockets(Sockets.seat(displayName), AgentRing.serving(source, streams)),
                    atStart));
    closers.push(
        () -> {
          Threads.await(opening);
          Optional.ofNullable(sockets).ifPresent(AgentSockets::close);
        });
  }

  private void becomeReady(AgentSockets unopened, Configuration atStart) {
    sockets = unopened;
    unopened.open(new AgentControl(this, seat()));
    if (seat().canPlay()) {
      seat().warmUp.awaitLoaded();
    }
    boolean verbose = atStart.isOn(AgentOptions.VERBOSE);
    Display display = seat().display();
    if (display == null && !displayName.isEmpty() && !wayland) {
      LOG.info("waiting for display \"{}\"", displayName);
    } else if (verbose && display == null) {
      LOG.info("listening to {}", unopened.addresses().stream().findFirst().orElse("nothing"));
    } else if (verbose && display != null) {
      sayListening(display);
    }
    Readiness.ready(verbose || !atStart.rules().rules().isEmpty());
  }

  private void attach(XServer server) {
    try {
      DisplaySource source =
          new DisplaySource(
              server,
              configuration.settings().get(AgentOptions.SOURCE).orElse(TapChoice.AUTO),
              loop,
              clock,
              seat(),
              this::displayLost);
      source.setInterests(configuration.interests());
      loop.add(source);
      seat()
          .setDisplay(
              new Display(
                  server, source, new XDesktop(server, source, loop, clock, seat().unseen::seen)));
      profile.greeting().ifPresent(source::announce);
    } catch (Failure failure) {
      // A server that died meanwhile seems to lack everything.
      boolean lost = server.isLost();
      server.close();
      if (!lost) {
        throw failure;
      }
      displayLost();
    }
  }

  private void awaitDisplay() {
    watch.whenThere(
        server ->
            loop.execute(
                () -> {
                  Command.reload(() -> configure(Configuration.read(flags, profile, server)));
                  attach(server);
                  Display display = seat().display();
                  if (display != null && configuration.isOn(AgentOptions.VERBOSE)) {
                    sayListening(display);
                  }
                }));
  }

  private void displayLost() {
    detach();
    if (configuration.isOn(AgentOptions.VERBOSE)) {
      LOG.info("display \"{}\" has closed", displayName);
    }
    if (outlivesDisplay()) {
      awaitDisplay();
    } else {
      stop();
    }
  }

  private void detach() {
    Display display = seat().display();
    if (display != null) {
      seat().setDisplay(null);
      loop.remove(display.source());
      display.source().close();
    }
  }

  private void reload() {
    Display display = seat().display();
    configure(Configuration.read(flags, profile, display == null ? null : display.server()));
    if (display != null) {
      display.source().setInterests(configuration.interests());
    }
    seat().followSpeakers();
    if (configuration.isOn(AgentOptions.VERBOSE)) {
      LOG.info("reloaded");
    }
  }

  private void configure(Configuration next) {
    seat().configure(next);
    configuration = next;
    writePidFile();
  }

  private void writePidFile() {
    String path = configuration.settings().get(AgentOptions.PID_FILE).orElse("");
    if (!hasPidFile && !path.isEmpty()) {
      closers.addLast(new PidFile(UserPaths.expand(path))::close);
      hasPidFile = true;
    }
  }

  private Optional<Program> programOf(int window) {
    return Optional.ofNullable(seat().display())
        .flatMap(display -> display.source().programOf(window));
  }

  private void sayListening(Display display) {
    LOG.info("listening to display \"{}\" through {}", displayName, display.source().extensions());
  }

  private boolean outlivesDisplay() {
    return wayland || configuration.isOn(AgentOptions.WAIT);
  }

  private Seat seat() {
    return requireNonNull(seat);
  }
}
