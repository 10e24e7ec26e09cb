package belfry.soundd.output;

import belfry.common.Threads;
import belfry.common.options.Findings;
import belfry.soundd.binding.PulseConnection;
import belfry.v1.Finding;
import java.io.IOException;
import java.util.List;

/**
 * ALSA while no sound server runs. It goes past the desktop's devices and mute, so it gives way as
 * soon as one does.
 */
final class AlsaFallback extends AlsaOutput {
  /** A server that has just gone is often restarting, so the first looks come sooner. */
  private static final int EAGER_MILLIS = 200;

  private static final int EAGER_LOOKS = 50;
  private static final int LOOK_MILLIS = 1000;

  private final boolean hadServer;
  private volatile boolean serverIsBack;
  private volatile boolean closed;

  AlsaFallback(boolean hadServer) throws IOException {
    super("default");
    this.hadServer = hadServer;
    Threads.start("fallback", this::watchForServer);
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

  private void watchForServer() {
    for (int look = 0; !closed && !serverIsBack; look++) {
      Threads.pause(look < EAGER_LOOKS ? EAGER_MILLIS : LOOK_MILLIS);
      serverIsBack = serverAnswers();
    }
    wake();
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
