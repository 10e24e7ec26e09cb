package belfry.agent.jobs.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.agent.claim.SeatLock;
import belfry.agent.jobs.Jobs;
import java.util.List;

/**
 * Keeps the {@link StatusLine} in a file, so that a status bar can show it without starting a JVM.
 */
public final class StatusFile implements AutoCloseable {
  private static final String PLAIN_NAME = "waiting";

  private final String name;
  private final CleanupAtExit cleanup;
  private final LatestValue<String> file = new LatestValue<>(this::write);
  private String line = "";

  /**
   * Empties the file, so it blocks. The user's first agent gets the file's plain name, and any
   * others have their seat in it.
   */
  public StatusFile(String seatName, CleanupAtExit cleanup) {
    this.cleanup = cleanup;
    name = new SeatLock(PLAIN_NAME).take() ? PLAIN_NAME : PLAIN_NAME + "-" + seatName;
    file.writeNow("");
  }

  public void follow(Jobs jobs) {
    String next = StatusLine.of(jobs.waiting());
    if (!next.equals(line)) {
      line = next;
      file.offer(next);
    }
  }

  @Override
  public void close() {
    if (!line.isEmpty()) {
      file.writeNow("");
    }
  }

  private void write(String text) {
    if (text.isEmpty()) {
      RuntimeFiles.write(name, new byte[0]);
      cleanup.remove(this);
    } else {
      cleanup.put(this, List.of("cp", "/dev/null", RuntimeFiles.path(name).toString()));
      RuntimeFiles.write(name, (text + "\n").getBytes(UTF_8));
    }
  }
}
