package belfry.agent.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.common.Failure;
import belfry.common.Threads;
import belfry.common.trust.PrivateFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** Keeps the {@link StatusLine} in a file, so that a bar need start no program of ours. */
public final class StatusFile implements AutoCloseable {
  private final Supplier<Path> path;
  private final Executor writer = Executors.newSingleThreadExecutor(Threads.named("status"));
  private volatile List<WaitingBell> entries = List.of();
  private volatile boolean closed;

  /** What the file holds. */
  private String line = "";

  /** {@code path} is asked at each write, since the runtime directory may come and go. */
  public StatusFile(Supplier<Path> path) {
    this.path = path;
  }

  /** Replaces whatever an agent that was killed has left. It may block. */
  public synchronized void open() {
    write(line);
  }

  public void follow(List<WaitingBell> now) {
    entries = now;
    writer.execute(this::update);
  }

  @Override
  public void close() {
    closed = true;
    update();
  }

  private synchronized void update() {
    String wanted = closed ? "" : StatusLine.of(entries);
    if (!wanted.equals(line)) {
      write(wanted);
    }
  }

  private void write(String text) {
    line = text;
    try {
      PrivateFile.write(path.get(), (text.isEmpty() ? "" : text + "\n").getBytes(UTF_8));
    } catch (IOException | Failure e) {
      LoggerFactory.getLogger(StatusFile.class)
          .warn("cannot write the status bar's file: {}", Failure.reason(e));
    }
  }
}
