package belfry.agent;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Program;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Tone;
import belfry.agent.config.AgentOptions;
import belfry.agent.config.Configuration;
import belfry.agent.desktop.Desktop;
import belfry.agent.desktop.NativeWindows;
import belfry.agent.desktop.x11.XDesktop;
import belfry.agent.jobs.watch.PlaceWatch;
import belfry.agent.source.EventLoop;
import belfry.agent.source.Receiver;
import belfry.agent.source.x11.DisplaySettings;
import belfry.agent.source.x11.DisplaySource;
import belfry.agent.source.x11.DisplayWatch;
import belfry.agent.source.x11.RemoteDesktop;
import belfry.agent.source.x11.TapChoice;
import belfry.agent.source.x11.XServer;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.bell.Mute;
import belfry.v1.Origin;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The seat's X display through its life: waiting for it, listening to it, and losing it. The event
 * loop owns it.
 */
final class SeatDisplay {
  private static final Logger LOG = LoggerFactory.getLogger(SeatDisplay.class);

  private final Startup startup;
  private final Configurator configurator;
  private final Reloader reloader;
  private final Receiver seat;
  private final PlaceWatch jobPlaces;
  private final SeatDesktop desktop;
  private final SeatSpeaker speaker;
  private final Mute mute;
  private final ChangeSignal speakersChanged;
  private final EventLoop loop;
  private final Clock clock;
  private final DisplayWatch watch;

  /** It is open a moment before it is listened to, while its resources are put in force. */
  private @Nullable XServer server;

  /** It is volatile for {@link #isAttached}, which bellctl asks without waiting for the loop. */
  private volatile @Nullable DisplaySource source;

  private Runnable cancelMuteTimer = () -> {};

  SeatDisplay(
      Startup startup,
      Configurator configurator,
      Reloader reloader,
      Receiver seat,
      PlaceWatch jobPlaces,
      SeatDesktop desktop,
      SeatSpeaker speaker,
      Mute mute,
      ChangeSignal speakersChanged,
      EventLoop loop,
      Clock clock) {
    this.startup = startup;
    this.configurator = configurator;
    this.reloader = reloader;
    this.seat = seat;
    this.jobPlaces = jobPlaces;
    this.desktop = desktop;
    this.speaker = speaker;
    this.mute = mute;
    this.speakersChanged = speakersChanged;
    this.loop = loop;
    this.clock = clock;
    watch = new DisplayWatch(startup.displayName(), startup.isXwayland());
  }

  /** Listens to the display that was open at the start, or else waits for it. */
  void start() {
    if (startup.server().isPresent()) {
      attach(startup.server().get());
    } else if (!startup.displayName().isEmpty()) {
      await();
    }
  }

  boolean isAttached() {
    return source != null;
  }

  /** The part of the configuration that the display holds. */
  DisplaySettings settings() {
    loop.check();
    return server == null ? DisplaySettings.NONE : server.settings();
  }

  /** A bell that nobody rang, put together as a real one would be. */
  Bell sample() {
    if (source != null) {
      return source.sample();
    }
    Tone tone = Tone.plain(Tone.PLAIN_PERCENT);
    return new Bell(Stamp.at(clock.nanos()), Origin.ORIGIN_SOCKET, "", tone, 0, Program.UNKNOWN);
  }

  void followSettings(Configuration configuration) {
    if (source != null) {
      source.setInterests(configuration.interests());
    }
  }

  /**
   * Silences the X server's own beep while we can get a bell played, or the seat is muted. At any
   * other time that beep is better than silence.
   */
  void followSpeakers() {
    if (source != null) {
      source.leaveNote(configurator.speakers().servers());
      source.setBeepSilenced(speaker.canPlay() || mute.isOn());
    }
    cancelMuteTimer.run();
    if (mute.secondsLeft() > 0) {
      cancelMuteTimer = loop.after(SECONDS.toMillis(mute.secondsLeft()), speakersChanged::raiseNow);
    }
  }

  void sayListening() {
    if (source != null && isVerbose()) {
      LOG.info(
          "listening to display \"{}\" through {}", startup.displayName(), source.extensions());
    }
  }

  void detach() {
    loop.check();
    speaker.dropViewer();
    desktop.setX(Desktop.NONE);
    DisplaySource old = source;
    source = null;
    server = null;
    if (old != null) {
      loop.remove(old);
      old.close();
    }
  }

  private void await() {
    watch.whenThere(
        opened -> {
          DisplaySettings settings = opened.settings();
          loop.execute(() -> appeared(opened, settings));
        });
  }

  private void appeared(XServer opened, DisplaySettings settings) {
    server = opened;
    reloader.adopt(
        settings,
        () -> {
          attach(opened);
          speakersChanged.raiseNow();
          sayListening();
        });
  }

  private void attach(XServer opened) {
    server = opened;
    try {
      listen(opened, configurator.configuration());
    } catch (Failure failure) {
      // A server that has just died seems to lack every extension, which is no fault of the user's.
      boolean died = opened.isLost();
      opened.close();
      if (!died) {
        throw failure;
      }
      lost();
    }
  }

  private void listen(XServer opened, Configuration configuration) {
    TapChoice tap = configuration.settings().get(AgentOptions.SOURCE).orElse(TapChoice.AUTO);
    DisplaySource listening = new DisplaySource(opened, tap, loop, clock, seat, this::lost);
    listening.setInterests(configuration.interests());
    // A new server gives out the last one's window ids again.
    jobPlaces.closeWindows(window -> !NativeWindows.isNative(window));
    desktop.setX(new XDesktop(opened, listening, loop, clock, jobPlaces::windowChanged));
    if (listening.remoteDesktop() != RemoteDesktop.NONE) {
      speaker.useViewer(listening.remoteDesktop(), listening::ringViewer);
    }
    source = listening;
    loop.add(listening);
    configuration.profile().greeting().ifPresent(listening::announce);
  }

  private void lost() {
    detach();
    speakersChanged.raise();
    if (isVerbose()) {
      LOG.info("display \"{}\" has closed", startup.displayName());
    }
    if (startup.outlivesDisplay(configurator.configuration())) {
      await();
    } else {
      loop.stop();
    }
  }

  private boolean isVerbose() {
    return configurator.configuration().isOn(AgentOptions.VERBOSE);
  }
}
