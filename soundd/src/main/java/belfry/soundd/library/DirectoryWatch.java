package belfry.soundd.library;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Failure;
import belfry.common.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Says when a sound directory has changed. It sleeps in inotify, and never polls. */
public final class DirectoryWatch implements AutoCloseable {
  /** A file that is being copied changes many times; wait for a pause, but not for ever. */
  private static final int SETTLE_MILLIS = 100;

  private static final long MAX_SETTLE_NANOS = SECONDS.toNanos(3);

  private final WatchService service;
  private final Path directory;
  private final Runnable onChange;

  public DirectoryWatch(Path directory, Runnable onChange) throws IOException {
    this.directory = directory;
    this.onChange = onChange;
    service = directory.getFileSystem().newWatchService();
    List<WatchKey> keys = register();
    Threads.start("watch", () -> watch(keys));
  }

  @Override
  public void close() {
    try {
      service.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void watch(List<WatchKey> first) {
    List<WatchKey> keys = first;
    try {
      while (true) {
        boolean existed = Files.isDirectory(directory);
        WatchKey key = service.take();
        for (long limit = System.nanoTime() + MAX_SETTLE_NANOS; key != null; ) {
          key.pollEvents();
          key.reset();
          key = System.nanoTime() < limit ? service.poll(SETTLE_MILLIS, MILLISECONDS) : null;
        }
        List<WatchKey> old = keys;
        keys = register();
        old.removeAll(keys);
        old.forEach(WatchKey::cancel);
        if (existed || Files.isDirectory(directory)) {
          onChange.run();
        }
      }
    } catch (ClosedWatchServiceException e) {
      keys.clear();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** The directory and its hosts'; or, until it exists, its nearest ancestor that does. */
  private List<WatchKey> register() {
    List<WatchKey> keys = new ArrayList<>();
    Path nearest = directory;
    while (!Files.isDirectory(nearest) && nearest.getParent() != null) {
      nearest = nearest.getParent();
    }
    if (nearest.equals(directory)) {
      for (Path watched :
          Stream.concat(
                  Stream.of(directory),
                  SoundDirectory.list(directory).stream().filter(Files::isDirectory))
              .toList()) {
        add(
            keys,
            watched,
            StandardWatchEventKinds.ENTRY_CREATE,
            StandardWatchEventKinds.ENTRY_DELETE,
            StandardWatchEventKinds.ENTRY_MODIFY);
      }
    } else {
      add(keys, nearest, StandardWatchEventKinds.ENTRY_CREATE);
    }
    return keys;
  }

  private void add(List<WatchKey> keys, Path watched, WatchEvent.Kind<?>... kinds) {
    try {
      keys.add(watched.register(service, kinds));
    } catch (IOException e) {
      if (Files.isReadable(watched)) {
        LoggerFactory.getLogger(DirectoryWatch.class)
            .warn(
                "cannot watch {}: {}; run bellctl reload after a change",
                watched,
                Failure.reason(e));
      }
    }
  }
}
