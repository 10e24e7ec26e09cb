package belfry.agent;

import belfry.agent.source.x11.RemoteDesktop;
import belfry.agent.speaker.SpeakerFactory;
import belfry.agent.speaker.ViewerLink;
import belfry.agent.speaker.ViewerSpeaker;
import belfry.common.Owner;
import belfry.common.bell.BellSink;
import belfry.common.bell.Mute;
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
  private Optional<ViewerSpeaker> viewer = Optional.empty();

  /** It is volatile because the network thread puts it in every heartbeat, and must not wait. */
  private volatile boolean couldPlay;

  SeatSpeaker(Configurator configurator, SpeakerFactory factory, String seatName, Owner loop) {
    this.configurator = configurator;
    this.factory = factory;
    this.seatName = seatName;
    this.loop = loop;
  }

  @Override
  public void ring(BellEvent bell, Consumer<BellOutcome> reply) {
    current().ring(bell, reply);
  }

  /** For a rehearsal, since a viewer's plain bell cannot be rung silently. */
  void ringPastViewer(BellEvent bell, Consumer<BellOutcome> reply) {
    configurator.speakers().ring(bell, reply);
  }

  boolean canPlay() {
    return current().canPlay();
  }

  /** {@link #canPlay} as it was last noted, for any thread. */
  boolean couldPlay() {
    return couldPlay;
  }

  void noteWhetherItCanPlay() {
    couldPlay = canPlay();
  }

  /** A mute also fades out what is sounding already. */
  void followMute(Mute mute) {
    if (mute.isOn()) {
      configurator.speakers().silence();
    }
  }

  /** {@code ringViewer} rings the viewer's own plain bell. */
  void useViewer(RemoteDesktop desktop, Runnable ringViewer) {
    loop.check();
    ViewerLink link = new ViewerLink(Sockets.viewer(seatName).path(), factory, loop);
    viewer =
        Optional.of(
            new ViewerSpeaker(desktop, ringViewer, configurator::speakers, link, factory, loop));
  }

  void dropViewer() {
    viewer().ifPresent(ViewerSpeaker::close);
    viewer = Optional.empty();
  }

  /** Empty unless the display is a remote desktop. */
  Optional<ViewerSpeaker> viewer() {
    loop.check();
    return viewer;
  }

  private Speaker current() {
    return viewer().isPresent() ? viewer.get() : configurator.speakers();
  }
}
