package belfry.agent;

import belfry.agent.speaker.link.Keyring;
import belfry.common.Failure;
import belfry.common.paths.FileWatch;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.LoggerFactory;

/** Tells an agent that began before its machine was paired when that has happened. */
final class PairingWatch implements AutoCloseable {
  private final Keyring machine;
  private final Runnable onPaired;
  private final AtomicBoolean told = new AtomicBoolean();
  private final FileWatch watch;

  /** {@code onPaired} runs once, on any thread. */
  PairingWatch(Keyring machine, Runnable onPaired) {
    this.machine = machine;
    this.onPaired = onPaired;
    watch = new FileWatch(() -> told.get() ? List.of() : List.of(machine.file()), this::look);
    // The machine may have been paired since the configuration was read.
    look();
  }

  private void look() {
    try {
      if (machine.isPaired() && !told.getAndSet(true)) {
        onPaired.run();
      }
    } catch (Failure unreadable) {
      LoggerFactory.getLogger(PairingWatch.class)
          .warn("{}; still waiting for a pairing", unreadable.getMessage());
    }
  }

  @Override
  public void close() {
    watch.close();
  }
}
