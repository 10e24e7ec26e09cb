package belfry.common.paths;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Failure;
import belfry.common.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reports when some files or directories have changed, been replaced, or been created. It follows
 * links to their targets, and never polls.
 *
 * <p>It keeps a thread, because the JDK's WatchService can only be read by blocking, and has no
 * descriptor that an event loop could poll.
 */
public final class FileWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FileWatch.class);

  /**
   * A file that is being copied changes many times. So we wait for a pause of this length, but not
   * for ever.
   */
  private static final int SETTLE_MILLIS = 100;

  private static final long MAX_SETTLE_NANOS = SECONDS.toNanos(3);
  private static final int MAX_LINKS = 16;

  /** Stands for every entry of a directory. */
  private static final String ANY = "/";

  private final Supplier<List<Path>> wanted;
  private final Runnable onChange;
  private final @Nullable WatchService service;

  /** The names that matter in each watched directory. */
  private Map<WatchKey, Set<String>> names = Map.of();

  /**
   * {@code wanted} is asked again after each change. For a directory, every entry is watched.
   * {@code onChange} runs on the watch's own thread, and may block.
   */
  public FileWatch(Supplier<List<Path>> wanted, Runnable onChange) {
    this.wanted = wanted;
    this.onChange = onChange;
    WatchService opened = open();
    service = opened;
    if (opened != null) {
      register(opened);
      Threads.start("watch", () -> watch(opened));
    }
  }

  @Override
  public void close() {
    try {
      if (service != null) {
        service.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static @Nullable WatchService open() {
    try {
      return FileSystems.getDefault().newWatchService();
    } catch (IOException e) {
      LOG.warn("cannot watch files: {}; run bellctl reload after a change", Failure.reason(e));
      return null;
    }
  }

  private void watch(WatchService events) {
    try {
      while (true) {
        if (matters(events.take())) {
          awaitPause(events);
          register(events);
          onChange.run();
        }
      }
    } catch (ClosedWatchServiceException e) {
      names = Map.of();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void awaitPause(WatchService events) throws InterruptedException {
    long limit = System.nanoTime() + MAX_SETTLE_NANOS;
    boolean changing = true;
    while (changing && System.nanoTime() < limit) {
      Thread.sleep(SETTLE_MILLIS);
      changing = false;
      for (WatchKey key = events.poll(); key != null; key = events.poll()) {
        changing |= matters(key);
      }
    }
  }

  /** Whether a directory's events concern a watched name, were lost, or show that it has gone. */
  private boolean matters(WatchKey key) {
    Set<String> watched = names.getOrDefault(key, Set.of());
    boolean matters =
        key.pollEvents().stream()
            .anyMatch(
                event ->
                    event.context() == null
                        || watched.contains(ANY)
                        || watched.contains(event.context().toString()));
    return (!key.reset() && !watched.isEmpty()) || matters;
  }

  private void register(WatchService events) {
    Map<Path, Set<String>> byDirectory = new HashMap<>();
    Set<Path> written = new HashSet<>();
    for (Path path : wanted.get()) {
      if (Files.isDirectory(path)) {
        byDirectory.computeIfAbsent(path, unused -> new HashSet<>()).add(ANY);
        written.add(path);
      }
      addSteps(path, byDirectory, written, MAX_LINKS);
    }
    Map<WatchKey, Set<String>> keys = new HashMap<>();
    // Two paths may lead to the same directory, and then the last registration counts. So those
    // that ask for writes too go last.
    for (Path directory :
        byDirectory.keySet().stream()
            .filter(Files::isDirectory)
            .sorted(Comparator.comparing(written::contains))
            .toList()) {
      try {
        WatchKey key =
            written.contains(directory)
                ? directory.register(
                    events,
                    StandardWatchEventKinds.ENTRY_CREATE,
                    StandardWatchEventKinds.ENTRY_DELETE,
                    StandardWatchEventKinds.ENTRY_MODIFY)
                : directory.register(
                    events,
                    StandardWatchEventKinds.ENTRY_CREATE,
                    StandardWatchEventKinds.ENTRY_DELETE);
        keys.computeIfAbsent(key, unused -> new HashSet<>())
            .addAll(byDirectory.getOrDefault(directory, Set.of()));
      } catch (IOException e) {
        if (Files.isReadable(directory)) {
          LOG.warn(
              "cannot watch {}: {}; run bellctl reload after a change",
              directory,
              Failure.reason(e));
        }
      }
    }
    names.keySet().stream().filter(key -> !keys.containsKey(key)).forEach(WatchKey::cancel);
    names = keys;
  }

  /**
   * Adds each name on the way to a path, since any of them may be moved or be a link. The top two
   * levels, such as /home/ann, are left out while they exist, because their parents change too
   * often.
   */
  private static void addSteps(
      Path path, Map<Path, Set<String>> byDirectory, Set<Path> written, int linksLeft) {
    if (Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)) {
      written.add(path.getParent());
    }
    for (Path step = path; step.getParent() != null; step = step.getParent()) {
      if (step.getNameCount() > 2 || step.equals(path) || !Files.exists(step)) {
        byDirectory
            .computeIfAbsent(step.getParent(), unused -> new HashSet<>())
            .add(String.valueOf(step.getFileName()));
      }
      if (linksLeft > 0 && Files.isSymbolicLink(step)) {
        try {
          addSteps(
              step.resolveSibling(Files.readSymbolicLink(step)).resolve(step.relativize(path)),
              byDirectory,
              written,
              linksLeft - 1);
        } catch (IOException gone) {
          return;
        }
        return;
      }
    }
  }
}
