package belfry.agent;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.claim.SeatClaim;
import belfry.agent.config.AgentOptions;
import belfry.agent.config.CommandProfile;
import belfry.agent.config.Configuration;
import belfry.agent.config.DesktopNeeds;
import belfry.agent.desktop.NativeWindows;
import belfry.agent.desktop.wayland.WaylandSession;
import belfry.agent.source.EventLoop;
import belfry.agent.source.socket.AgentRing;
import belfry.agent.source.socket.SocketSource;
import belfry.agent.source.x11.DisplaySettings;
import belfry.agent.source.x11.DisplaySource;
import belfry.agent.source.x11.DisplayWatch;
import belfry.agent.source.x11.XServer;
import belfry.agent.speaker.SpeakerSetup;
import belfry.agent.speaker.link.Keyring;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Threads;
import belfry.common.bell.BellSink;
import belfry.common.bell.Mute;
import belfry.common.options.Command;
import belfry.common.options.Readiness;
import belfry.common.options.Settings;
import belfry.common.paths.Sockets;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Signals;
import belfry.common.rpc.AgentStreams;
import belfry.v1.AgentStatus;
import belfry.v1.DaemonStatus;
import belfry.v1.Finding;
import belfry.v1.StatusRequest;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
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

  /** Null unless the seat is in a Wayland session. */
  private final @Nullable WaylandSession session;

  private final DisplayWatch watch;

  /** What has been started, the latest first. */
  private final Deque<Runnable> closers = new ArrayDeque<>();

  private final SeatParts parts;
  private final AgentStreams<BellSink> streams;
  private final Configuration atStart;

  /** Held through a reload, so that an older configuration never follows a newer one. */
  private final Object reloading = new Object();

  private @Nullable XServer firstServer;
  private volatile @Nullable AgentSockets sockets;
  private volatile Runnable servePage = () -> {};
  private Runnable cancelMuteTimer = () -> {};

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
    boolean ownDisplay =
        none
            || Sockets.seat(displayName).equals(Sockets.seat(UserPaths.environment("DISPLAY", "")));
    session = ownDisplay && WaylandSession.isRunning() ? new WaylandSession(clock) : null;
    watch = new DisplayWatch(displayName, wayland);
    Failure noDisplay = null;
    try {
      firstServer = none || (wayland && displayName.isEmpty()) ? null : watch.open();
    } catch (Failure failure) {
      noDisplay = failure;
    }
    atStart =
        Configuration.read(
            flags, profile, firstServer == null ? DisplaySettings.NONE : firstServer.settings());
    if (noDisplay != null && (displayName.isEmpty() || !outlivesDisplay(atStart))) {
      throw noDisplay;
    }
    parts =
        new SeatParts(
            displayName,
            session == null ? NativeWindows.NONE : session,
            loop,
            clock,
            () -> loop.execute(this::followSpeakers));
    streams =
        new AgentStreams<>(
            clock,
            this::canPlay,
            sink -> {},
            (sink, fate, bells) -> parts.seat.log.count(fate, bells));
  }

  /** Returns when a signal, bellctl, or the end of the display or session ends the agent. */
  public void run() {
    Command.onTermination(this::stop);
    Signals.onHangup(
        () -> loop.execute(() -> Threads.start("reload", () -> Command.reload(this::reload))));
    try {

      // The launcher sees only flags, so it may have put us in the background against the rest.
      if (!(atStart.isOn(AgentOptions.NO_FORK) && Readiness.askForForeground())) {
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
    SpeakerSetup speakers = parts.speakers();
    DaemonStatus.Builder status =
        speakers.status(request).setAgents(1).addAllListen(requireNonNull(sockets).addresses());
    parts.display.viewer().ifPresent(viewer -> viewer.describe(status));
    AgentStatus.Builder agent =
        status.getAgent().toBuilder()
            .setDisplay(parts.display.source().isEmpty() ? "" : displayName)
            .setDisplayless(displayName.isEmpty())
            .addAllFlags(now().flags())
            .addAllUnavailable(unavailable());
    if (request.getExamine()) {
      status.addAllFindings(parts.history.findings());
      agent.addAllFindings(parts.ruleChecks.findings(parts.policy(), speakers.isEmbedded()));
      agent.addAllFindings(
          now().isOn(AgentOptions.DND) ? parts.doNotDisturb.findings() : List.of());
    }
    return status.setAgent(agent).build();
  }

  /** From any thread but the event thread, which goes on with the old configuration meanwhile. */
  void reload() {
    configure(() -> loop.call(parts.display::settings));
    loop.call(
        () -> {
          parts.display.source().ifPresent(source -> source.setInterests(now().interests()));
          followSpeakers();
          parts.reminders.reloaded();
          return true;
        });
    if (now().isOn(AgentOptions.VERBOSE)) {
      LOG.info("reloaded");
    }
  }

  private void configure(Supplier<DisplaySettings> display) {
    synchronized (reloading) {
      parts.configurator.apply(Configuration.read(flags, profile, display.get()));
      servePage.run();
    }
    Optional.ofNullable(sockets).ifPresent(AgentSockets::openRing);
    watchPauses();
  }

  private void watchPauses() {
    if (session != null) {
      session.watchPauses(new DesktopNeeds(now()).shortestPauseMillis());
    }
  }

  /** An X display has every feature, so the event thread is not troubled for one. */
  private List<Finding> unavailable() {
    return session == null && !displayName.isEmpty()
        ? List.of()
        : loop.call(() -> new DesktopNeeds(now()).unmetBy(parts.display.desktop()));
  }

  private void start(@Nullable XServer server) {
    SeatClaim.make(displayName, server, atStart.isOn(AgentOptions.REPLACE));
    closers.push(parts::close);
    parts.configurator.apply(atStart);
    closers.push(parts.display::detach);
    if (server != null) {
      parts.display.attach(server, atStart, parts.seat, this::displayLost);
    } else if (!displayName.isEmpty()) {
      awaitDisplay();
    }
    followSpeakers();
    if (session != null) {
      parts.display.join(session, parts.seat);
      watchPauses();
      session.start(wayland && !atStart.isOn(AgentOptions.WAIT) ? this::stop : () -> {});
    }
    if (atStart.followsPairing()) {
      closers.push(
          new PairingWatch(Keyring.ofMachine(), () -> Command.reload(this::reload))::close);
    }
    String seatName = Sockets.seat(displayName);
    SocketSource source = new SocketSource(seatName, clock, loop::wake, this::canPlay, parts.seat);
    loop.add(source);
    AgentControl control = new AgentControl(this, parts);
    // The display's bells are heard while the sockets open.
    Thread opening =
        Threads.start(
            "ready",
            () ->
                becomeReady(
                    new AgentSockets(
                        seatName,
                        AgentRing.serving(source, streams),
                        control,
                        () -> parts.speakers().isStandingBy()),
                    () -> parts.speakers().servePage(control, parts.seat.log, source.from(0))));
    closers.push(
        () -> {
          Threads.await(opening);
          Optional.ofNullable(sockets).ifPresent(AgentSockets::close);
        });
  }

  private void becomeReady(AgentSockets unopened, Runnable followPageSettings) {
    sockets = unopened;
    synchronized (reloading) {
      servePage = followPageSettings;
      servePage.run();
    }
    unopened.open();
    parts.waiting.openStatusFile();
    if (canPlay()) {
      parts.warmUp.awaitLoaded();
    }
    boolean verbose = atStart.isOn(AgentOptions.VERBOSE);
    Optional<DisplaySource> display = parts.display.source();
    if (display.isEmpty() && !displayName.isEmpty() && !wayland) {
      LOG.info("waiting for display \"{}\"", displayName);
    } else if (verbose && display.isEmpty()) {
      LOG.info("listening to {}", unopened.addresses().stream().findFirst().orElse("nothing"));
    } else if (verbose) {
      sayListening(display.get());
    }
    Readiness.ready(verbose || !atStart.rules().rules().isEmpty());
  }

  private void awaitDisplay() {
    watch.whenThere(
        server -> {
          Command.reload(() -> configure(server::settings));
          loop.execute(
              () -> {
                parts.display.attach(server, now(), parts.seat, this::displayLost);
                followSpeakers();
                if (now().isOn(AgentOptions.VERBOSE)) {
                  parts.display.source().ifPresent(this::sayListening);
                }
              });
        });
  }

  private void displayLost() {
    parts.display.detach();
    if (now().isOn(AgentOptions.VERBOSE)) {
      LOG.info("display \"{}\" has closed", displayName);
    }
    if (outlivesDisplay(now())) {
      awaitDisplay();
    } else {
      stop();
    }
  }

  /** While we cannot get a bell played, the server's own beep is better than silence. */
  private void followSpeakers() {
    Mute mute = parts.seat.mute;
    parts
        .display
        .source()
        .ifPresent(
            source -> {
              source.leaveNote(parts.speakers().servers());
              source.setBeepSilenced(canPlay() || mute.isOn());
            });
    cancelMuteTimer.run();
    if (mute.secondsLeft() > 0) {
      cancelMuteTimer = loop.after(SECONDS.toMillis(mute.secondsLeft()), this::followSpeakers);
    }
    if (canPlay()) {
      parts.warmUp.begin();
    }
    streams.announce();
  }

  private void sayListening(DisplaySource source) {
    LOG.info("listening to display \"{}\" through {}", displayName, source.extensions());
  }

  private boolean outlivesDisplay(Configuration configuration) {
    return wayland || configuration.isOn(AgentOptions.WAIT);
  }

  private boolean canPlay() {
    return parts.speaker().canPlay();
  }

  private Configuration now() {
    return parts.configurator.current().configuration();
  }
}
