package belfry.agent;

import belfry.agent.source.x11.RemoteDesktop;
import belfry.agent.speaker.SpeakerFactory;
import belfry.agent.speaker.ViewerLink;
import belfry.agent.speaker.ViewerSpeaker;
import belfry.common.Owner;
import belfry.common.bell.BellSink;
import belfry.common.bell.Speaker;
import belfry.common.paths.Sockets;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Where the seat's bells go now: to the speakers that the settings ask for, or on a remote desktop
 * toward its viewer. The event loop owns it.
 */
final class SeatSpeaker implements BellSink {
  private final Configurator configurator;
  private final SpeakerFactory factory;
  private final String seatName;
  private final Owner loop;

  /**
   * It is volatile because heartbeats and bellctl read it, and must not wait for the event loop.
   */
  private volatile Optional<ViewerSpeaker> viewer = Optional.empty();

  SeatSpeaker(Configurator configurator, SpeakerFactory factory, String seatName, Owner loop) {
    this.configurator = configurator;
    this.factory = factory;
    this.seatName = seatName;
    this.loop = loop;
  }

  @Override
  public void ring(BellEvent bell, Consumer<BellOutcome> reply) {
    loop.check();
    current().ring(bell, reply);
  }

  /** For a rehearsal, since a viewer's plain bell cannot be rung silently. */
  void ringPastViewer(BellEvent bell, Consumer<BellOutcome> reply) {
    configurator.speakers().ring(bell, reply);
  }

  /** From any thread. */
  boolean canPlay() {
    return current().canPlay();
  }

  /** {@code ringViewer} rings the viewer's own plain bell. */
  void useViewer(RemoteDesktop desktop, Runnable ringViewer) {
    loop.check();
    ViewerLink link = new ViewerLink(Sockets.viewer(seatName).path(), factory, loop);
    viewer =
        Optional.of(
            new ViewerSpeaker(desktop, ringViewer, configurator::speakers, link, factory.clock()));
  }

  void dropViewer() {
    loop.check();
    viewer.ifPresent(ViewerSpeaker::close);
    viewer = Optional.empty();
  }

  /** Empty unless the display is a remote desktop. */
  Optional<ViewerSpeaker> viewer() {
    return viewer;
  }

  private Speaker current() {
    Optional<ViewerSpeaker> now = viewer;
    return now.isPresent() ? now.get() : configurator.speakers();
  }
}
