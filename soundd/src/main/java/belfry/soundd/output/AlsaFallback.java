package belfry.soundd.output;

import belfry.common.Pools;
import belfry.common.options.Findings;
import belfry.common.pulse.PulseConnection;
import belfry.common.rpc.transport.Transport;
import belfry.v1.Finding;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;

/**
 * Plays through ALSA while no sound server runs. That bypasses the desktop's choice of device and
 * its mute, so it gives way as soon as a server answers. The network thread's timer has a pool look
 * for one.
 */
final class AlsaFallback extends AlsaOutput {
  /** A server that has just gone is often restarting, so the first looks come sooner. */
  private static final int EAGER_MILLIS = 200;

  private static final int EAGER_LOOKS = 50;
  private static final int LOOK_MILLIS = 2000;

  private final boolean hadServer;

  // Shared with the pool that looks, since the mix thread cannot be handed a task.
  private volatile boolean serverIsBack;
  private volatile boolean closed;

  AlsaFallback(boolean hadServer) throws IOException {
    super("default");
    this.hadServer = hadServer;
    try {
      // Setting the first timer may start the network thread, which the mix must not wait for.
      Pools.WORK.execute(() -> lookLater(0));
    } catch (RejectedExecutionException busy) {
      lookLater(0);
    }
  }

  @Override
  public boolean isSuperseded() {
    return serverIsBack;
  }

  @Override
  public List<Finding> examine() {
    return hadServer
        ? List.of(
            Findings.of(
                "the sound server has gone, so bells go straight to ALSA, past the desktop's mute",
                OutputSpec.START_SERVER))
        : List.of();
  }

  @Override
  public void close() {
    closed = true;
    super.close();
  }

  private void lookLater(int looks) {
    Transport.NETWORK.after(
        looks < EAGER_LOOKS ? EAGER_MILLIS : LOOK_MILLIS, () -> lookOnPool(looks));
  }

  private void lookOnPool(int looks) {
    try {
      Pools.WORK.execute(() -> look(looks));
    } catch (RejectedExecutionException busy) {
      lookLater(looks);
    }
  }

  private void look(int looks) {
    if (closed) {
      return;
    }
    if (serverAnswers()) {
      serverIsBack = true;
      wake();
    } else {
      lookLater(Math.min(looks + 1, EAGER_LOOKS));
    }
  }

  private static boolean serverAnswers() {
    try {
      new PulseConnection("").close();
      return true;
    } catch (IOException | UnsatisfiedLinkError | NoClassDefFoundError e) {
      return false;
    }
  }
}
