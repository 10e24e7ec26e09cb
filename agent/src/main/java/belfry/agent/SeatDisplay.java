package belfry.agent;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Program;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Tone;
import belfry.agent.config.AgentOptions;
import belfry.agent.config.Configuration;
import belfry.agent.desktop.Desktop;
import belfry.agent.desktop.NativeWindows;
import belfry.agent.desktop.wayland.WaylandDesktop;
import belfry.agent.desktop.wayland.WaylandSession;
import belfry.agent.desktop.x11.XDesktop;
import belfry.agent.source.EventLoop;
import belfry.agent.source.x11.DisplaySettings;
import belfry.agent.source.x11.DisplaySource;
import belfry.agent.source.x11.RemoteDesktop;
import belfry.agent.source.x11.TapChoice;
import belfry.agent.source.x11.XServer;
import belfry.agent.speaker.ViewerSpeaker;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.v1.Origin;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The seat's X display, which may come and go, and any Wayland session around it. Runs on the event
 * thread, but where it says.
 */
public final class SeatDisplay {
  private record Attached(
      XServer server, DisplaySource source, Desktop desktop, Optional<ViewerSpeaker> viewer) {}

  private final EventLoop loop;
  private final Clock clock;
  private final Function<DisplaySource, ViewerSpeaker> viewers;
  private volatile @Nullable Attached attached;
  private @Nullable Desktop wayland;

  public SeatDisplay(EventLoop loop, Clock clock, Function<DisplaySource, ViewerSpeaker> viewers) {
    this.viewers = viewers;
    this.loop = loop;
    this.clock = clock;
  }

  /** Takes over the server, and closes it on a failure. {@code onLoss} runs when it goes. */
  public void attach(XServer server, Configuration configuration, Seat seat, Runnable onLoss) {
    try {
      TapChoice tap = configuration.settings().get(AgentOptions.SOURCE).orElse(TapChoice.AUTO);
      DisplaySource source = new DisplaySource(server, tap, loop, clock, seat, onLoss);
      source.setInterests(configuration.interests());
      loop.add(source);
      seat.waiting.forgetWindows(window -> !NativeWindows.isNative(window));
      attached =
          new Attached(
              server,
              source,
              new XDesktop(server, source, loop, clock, seat.waiting::seen),
              source.remoteDesktop() == RemoteDesktop.NONE
                  ? Optional.empty()
                  : Optional.of(viewers.apply(source)));
      configuration.profile().greeting().ifPresent(source::announce);
    } catch (Failure failure) {
      // A server that died meanwhile seems to lack everything.
      boolean lost = server.isLost();
      server.close();
      if (!lost) {
        throw failure;
      }
      onLoss.run();
    }
  }

  public void join(WaylandSession session, Seat seat) {
    wayland = new WaylandDesktop(session, this::xDesktop, loop, clock, seat.waiting::seen);
  }

  public void detach() {
    viewer().ifPresent(ViewerSpeaker::close);
    source()
        .ifPresent(
            source -> {
              attached = null;
              loop.remove(source);
              source.close();
            });
  }

  /** It may be had, though not used, from any thread. */
  public Optional<DisplaySource> source() {
    return Optional.ofNullable(attached).map(Attached::source);
  }

  /** Empty unless the display is a remote desktop. From any thread. */
  public Optional<ViewerSpeaker> viewer() {
    return Optional.ofNullable(attached).flatMap(Attached::viewer);
  }

  public Desktop desktop() {
    return wayland == null ? xDesktop() : wayland;
  }

  private Desktop xDesktop() {
    Attached now = attached;
    return now == null ? Desktop.NONE : now.desktop();
  }

  public DisplaySettings settings() {
    Attached now = attached;
    return now == null ? DisplaySettings.NONE : now.server().settings();
  }

  /** A bell that nobody rang, put together as a real one would be. */
  public Bell sample() {
    return source()
        .map(DisplaySource::sample)
        .orElseGet(
            () ->
                new Bell(
                    Stamp.at(clock.nanos()),
                    Origin.ORIGIN_SOCKET,
                    "",
                    Tone.plain(Tone.PLAIN_PERCENT),
                    0,
                    Program.UNKNOWN));
  }
}
