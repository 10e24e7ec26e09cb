package belfry.agent.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.agent.claim.SeatLock;
import belfry.common.Failure;
import belfry.common.Owner;
import belfry.common.Pools;
import belfry.common.paths.UserPaths;
import belfry.common.trust.PrivateFile;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the {@link StatusLine} in a file, so that a status bar can show it without starting a JVM.
 *
 * <p>The event loop decides what the line is, and a pool writes it. {@link #open} and {@link
 * #close} write on their caller's thread, because the file must be right before the agent says that
 * it is ready, and before it exits. The lock keeps those writes apart.
 */
final class StatusFile implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StatusFile.class);
  private static final String PLAIN_NAME = "waiting";

  private final Owner loop;
  private final Executor pool = Pools.work(1, 1);

  /** Volatile so that each write takes the latest line, and a slow disk builds up no queue. */
  private volatile String wanted = "";

  @GuardedBy("this")
  private String written = "";

  @GuardedBy("this")
  private String name;

  StatusFile(String seatName, Owner loop) {
    this.loop = loop;
    name = PLAIN_NAME + "-" + seatName;
  }

  /**
   * Replaces any line that a killed agent left behind. The user's first agent gets the file's plain
   * name, and any others keep their seat in it.
   */
  synchronized void open() {
    if (new SeatLock(PLAIN_NAME).take()) {
      name = PLAIN_NAME;
    }
    write(wanted);
  }

  void follow(List<WaitingBell> entries) {
    loop.check();
    String line = StatusLine.of(entries);
    if (line.equals(wanted)) {
      return;
    }
    wanted = line;
    try {
      pool.execute(this::update);
    } catch (RejectedExecutionException full) {
      LOG.debug("the write that is already queued will take the new status line");
    }
  }

  @Override
  public void close() {
    wanted = "";
    update();
  }

  private synchronized void update() {
    String line = wanted;
    if (!line.equals(written)) {
      write(line);
    }
  }

  @GuardedBy("this")
  private void write(String line) {
    written = line;
    try {
      // The runtime directory may come and go, so it is found again for each write.
      Path path = UserPaths.makePrivate(UserPaths.running()).resolve(name);
      PrivateFile.write(path, (line.isEmpty() ? "" : line + "\n").getBytes(UTF_8));
    } catch (IOException | Failure e) {
      LOG.warn("cannot write the status bar's file: {}", Failure.reason(e));
    }
  }
}
