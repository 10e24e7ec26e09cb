package belfry.agent.speaker;

import belfry.agent.source.x11.RemoteDesktop;
import belfry.common.Clock;
import belfry.common.TokenBucket;
import belfry.common.bell.BellSink;
import belfry.common.bell.News;
import belfry.common.bell.Speaker;
import belfry.common.paths.UserPaths;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonStatus;
import belfry.v1.Fate;
import belfry.v1.Origin;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Gets a remote desktop's bells to the person at its viewer, who cannot hear this machine's
 * speaker. A bell takes the first way that is open: a speaker that was asked for, a link to the
 * viewer's machine, or the viewer's own plain bell. The event loop owns it.
 *
 * <p>Some servers carry their sound to the viewer by recording it. That looks just like a screen
 * recorder or a visualiser, so the user has to name the output in that case.
 */
public final class ViewerSpeaker implements Speaker {
  private static final String PLAIN_BELL = "the viewer's bell";

  /** The same burst and rate as a daemon allows a program. */
  private static final int BURST = 4;

  private static final int GAP_MILLIS = 100;

  /** Pieces of news ring this far apart, so that each can be heard. */
  private static final int NEWS_GAP_MILLIS = 400;

  private final RemoteDesktop desktop;
  private final Runnable ringViewer;
  private final Supplier<SpeakerSetup> speakers;
  private final ViewerLink link;
  private final Clock clock;
  private final TokenBucket plainBells;
  private final TokenBucket newsTurns;

  public ViewerSpeaker(
      RemoteDesktop desktop,
      Runnable ringViewer,
      Supplier<SpeakerSetup> speakers,
      ViewerLink link,
      Clock clock) {
    this.desktop = desktop;
    this.ringViewer = ringViewer;
    this.speakers = speakers;
    this.link = link;
    this.clock = clock;
    plainBells = new TokenBucket(BURST, GAP_MILLIS, clock.nanos());
    newsTurns = new TokenBucket(1, NEWS_GAP_MILLIS, clock.nanos());
  }

  @Override
  public void ring(BellEvent bell, Consumer<BellOutcome> reply) {
    boolean rungByXpra = desktop == RemoteDesktop.XPRA && bell.getWindow() != 0;
    Optional<Speaker> speaker = rungByXpra ? named() : ownSounds();
    if (speaker.isPresent()) {
      speaker.get().ring(bell, reply);
    } else {
      Fate fate = ringPlainly(bell, rungByXpra || bell.getOrigin() == Origin.ORIGIN_FORCED);
      BellOutcome outcome = BellSink.outcome(bell, fate);
      reply.accept(
          fate == Fate.FATE_PLAYED ? outcome.toBuilder().setSound(PLAIN_BELL).build() : outcome);
    }
  }

  @Override
  public boolean canPlay() {
    return named().map(Speaker::canPlay).orElse(true);
  }

  /** Corrects the status if bells go to the viewer and not to this machine's output. */
  public DaemonStatus.Builder describe(DaemonStatus.Builder status) {
    Optional<Speaker> speaker = ownSounds();
    boolean linked = speaker.isPresent() && speaker.equals(link.speaker());
    if (speaker.isEmpty() || linked) {
      status
          .setOutput(linked ? "the viewer's machine" : PLAIN_BELL)
          .clearOutputProblem()
          .clearFindings();
    }
    status.getAgentBuilder().setViewer(advice(linked));
    return status;
  }

  private String advice(boolean linked) {
    String recipe = "run this on the viewer's machine, beside an xbelld: " + link.command();
    if (named().isPresent()) {
      return desktop == RemoteDesktop.XPRA
          ? "xpra rings a window's bell at its viewer as well, unless it is started with --bell=no"
          : "bells go to the speaker that was named or the page that listens, and not to the VNC viewer";
    }
    if (linked) {
      return "bells go through ssh to the viewer's machine";
    }
    if (desktop == RemoteDesktop.XPRA) {
      return "xpra rings a window's bell at its viewer, and other bells play here; under --bell=no, put output = pulse in xbelld.conf; if xpra does not carry this machine's sound, "
          + recipe;
    }
    return "the VNC viewer rings its plain bell; if this machine's sound is carried there, put output = pulse in xbelld.conf; otherwise, for each program's own sound, "
        + recipe;
  }

  @Override
  public void close() {
    link.close();
  }

  /**
   * The speakers that the user chose, if any. A PULSE_SERVER on another machine is such a choice.
   */
  private Optional<Speaker> named() {
    SpeakerSetup setup = speakers.get();
    boolean soundServerIsElsewhere =
        UserPaths.environment("PULSE_SERVER", "").matches("(?!unix:|[/{]).+");
    return setup.isDefault() && !soundServerIsElsewhere ? Optional.empty() : Optional.of(setup);
  }

  /** Empty if the viewer's plain bell is the best way. xpra gives us no way to ring that bell. */
  private Optional<Speaker> ownSounds() {
    return named()
        .or(link::speaker)
        .or(() -> desktop == RemoteDesktop.XPRA ? Optional.of(speakers.get()) : Optional.empty());
  }

  private Fate ringPlainly(BellEvent bell, boolean hasRungAlready) {
    if (bell.getRehearsal() || bell.getGain() + bell.getSpeechGain() == 0) {
      return Fate.FATE_SILENT;
    }

    if (hasRungAlready) {
      return Fate.FATE_PLAYED;
    }
    Optional<Fate> hushed = speakers.get().hushes(bell);
    if (hushed.isPresent()) {
      return hushed.get();
    }
    if (News.is(bell) && !newsTurns.take(clock.nanos())) {
      return Fate.FATE_OVERLAP;
    }
    if (!News.is(bell) && !plainBells.take(clock.nanos())) {
      return Fate.FATE_FLOOD;
    }
    ringViewer.run();
    return Fate.FATE_PLAYED;
  }
}
