package belfry.agent.source.compositor;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Program;
import belfry.agent.bell.Sender;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Tone;
import belfry.agent.source.Receiver;
import belfry.common.Clock;
import belfry.common.Owner;
import belfry.common.Pools;
import belfry.common.paths.SilentBell;
import belfry.common.pulse.PulseWatch;
import belfry.v1.Origin;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Hands the seat each bell that the desktop plays silently. It has no thread and no connection to
 * the sound server until setup has made a {@link SilentBell}. The event loop owns it.
 */
public final class CompositorSource implements AutoCloseable {
  /** How many calls of {@link #followSetup} may wait for the disk. */
  private static final int MAX_WAITING_CHECKS = 1024;

  private final Receiver seat;
  private final boolean isWayland;
  private final Consumer<List<String>> runAtExit;
  private final Owner loop;
  private final Clock clock;
  private final Executor inOrder = Pools.work(1, MAX_WAITING_CHECKS);
  private @Nullable PulseWatch watch;

  /** The event loop writes it, and the watch's thread reads it. */
  private volatile boolean silenced;

  /** {@code runAtExit} takes a command to run however the agent ends, and may block. */
  public CompositorSource(
      Receiver seat, boolean isWayland, Consumer<List<String>> runAtExit, Owner loop, Clock clock) {
    this.seat = seat;
    this.isWayland = isWayland;
    this.runAtExit = runAtExit;
    this.loop = loop;
    this.clock = clock;
  }

  /** Starts watching the sound server if setup has made a link, and otherwise stops. */
  public void followSetup() {
    inOrder.execute(
        () -> {
          boolean wanted = SilentBell.isSetUp() && SilentBell.hasDriver();
          if (wanted) {
            runAtExit.accept(BellFollower.removalOfSample());
          }
          loop.execute(wanted ? this::open : this::close);
        });
  }

  /** While this is false, the desktop plays its own bell and we report none. */
  public void setSilenced(boolean silenced) {
    loop.check();
    if (this.silenced != silenced) {
      this.silenced = silenced;
      if (watch != null) {
        watch.wake();
      }
    }
  }

  @Override
  public void close() {
    loop.check();
    if (watch != null) {
      watch.close();
      watch = null;
    }
  }

  private void open() {
    if (watch == null) {
      Silence silence = new Silence(SilentBell.target(), SilentBell.sounds());
      watch =
          new PulseWatch(new BellFollower(silence, isWayland, () -> silenced, this::report, clock));
    }
  }

  private void report(long nanos) {
    Tone tone = Tone.plain(Tone.PLAIN_PERCENT);
    Bell bell = new Bell(Stamp.at(nanos), Origin.ORIGIN_COMPOSITOR, "", tone, 0, Program.UNKNOWN);
    loop.execute(() -> seat.receive(bell, Sender.NONE, Receiver.NO_REPLY));
  }
}
