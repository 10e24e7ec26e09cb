package belfry.agent.source.compositor;

import belfry.common.Clock;
import belfry.common.paths.SilentBell;
import belfry.common.pulse.PulseConnection;
import belfry.common.pulse.PulseEventSound;
import belfry.common.pulse.PulseWatch;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;

/**
 * Looks at each new stream at the sound server, and reports those that play our {@link Silence}. It
 * runs on the watch's thread, and holds the silence only while it is connected, since a bell that
 * is neither heard nor seen is lost.
 *
 * <p>Mutter leaves its bell in the server as a sample, and reads the theme only if that is missing.
 * A silent sample would outlast the agent, so we remove the sample after every bell.
 */
final class BellFollower implements PulseWatch.Follower {
  private static final String SAMPLE = "bell-window-system";

  private final Silence silence;
  private final boolean isWayland;
  private final BooleanSupplier wanted;
  private final LongConsumer bells;
  private final NewStreams streams;
  private boolean silencing;

  /**
   * {@code bells} gets the time of each. An agent on Wayland has no other way to hear them, so it
   * takes the silence from one on X, such as that of a VNC display.
   */
  BellFollower(
      Silence silence, boolean isWayland, BooleanSupplier wanted, LongConsumer bells, Clock clock) {
    this.silence = silence;
    this.isWayland = isWayland;
    this.wanted = wanted;
    this.bells = bells;
    streams = new NewStreams(clock);
  }

  /**
   * A command for an agent that is killed between a bell and the removal of its sample. Where pactl
   * is missing, a change to a theme makes GNOME's settings daemon remove the samples.
   */
  static List<String> removalOfSample() {
    String script = "pactl remove-sample \"$1\" || touch -c \"$2\"";
    String theme = String.valueOf(SilentBell.gnomeIndex().getParent());
    return List.of("/bin/sh", "-c", script, "sh", SAMPLE, theme);
  }

  @Override
  public void begin(PulseConnection connection) throws IOException {
    connection.watchPlayers(streams::note);
  }

  @Override
  public boolean step(PulseConnection connection) throws IOException {
    if (silencing != wanted.getAsBoolean()) {
      silencing = !silencing;
      if (silencing && isWayland) {
        silence.seize();
      }
      renew(connection);
      return true;
    }
    Optional<NewStreams.Stream> next = streams.next();
    if (next.isPresent()) {
      examine(connection, next.get());
    }
    return next.isPresent();
  }

  @Override
  public void end() {
    silencing = false;
    silence.release();
    streams.clear();
  }

  private void examine(PulseConnection connection, NewStreams.Stream stream) throws IOException {
    Optional<PulseEventSound> sound = PulseEventSound.of(connection, stream.index());
    if (sound.isEmpty()) {
      return;
    }
    streams.settle(stream);
    if (silence.isReadFrom(sound.get().fileName())) {
      bells.accept(stream.nanos());
    }
    if (sound.get().eventId().equals(SAMPLE)) {
      renew(connection);
    } else if (silencing) {
      // Another agent of this user may have taken the silence, and ended since.
      silence.hold();
    }
  }

  /** Makes the desktop's next bell silent or audible, as is wanted now. */
  private void renew(PulseConnection connection) throws IOException {
    if (silencing) {
      silence.hold();
    } else {
      silence.release();
    }
    PulseEventSound.removeSample(connection, SAMPLE);
  }
}
