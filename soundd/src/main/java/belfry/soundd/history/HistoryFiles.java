package belfry.soundd.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import belfry.common.trust.PrivateFile;
import belfry.v1.HistoryEntry;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A directory of files of bells. Each run only appends, to files of its own, so neither a crash nor
 * a full disk can touch an earlier entry. Age and size are bounded by removing whole files. One
 * thread writes; any may read.
 */
final class HistoryFiles {
  private static final Logger LOG = LoggerFactory.getLogger(HistoryFiles.class);
  private static final String HEADER = "belfry history 1";

  /** A file holds at most this share of the size, and of the time. */
  static final int SHARES = 16;

  private final Path directory;
  private final HistoryLimits limits;
  private final Clock clock;
  private final SteadyClock steady;
  private @Nullable Path current;
  private long begunMillis;
  private final long startNanos;

  /** The time of the newest file that an earlier run left, once the directory has been read. */
  private @Nullable Long lastRunMillis;

  HistoryFiles(Path directory, HistoryLimits limits, Clock clock) {
    this.directory = directory;
    this.limits = limits;
    this.clock = clock;
    steady = new SteadyClock(clock);
    startNanos = clock.nanos();
  }

  void append(String lines) throws IOException {
    long now = steady.epochMillis();
    Path file = current;
    if (file == null
        || file.toFile().length() == 0
        || file.toFile().length() >= limits.bytes() / SHARES
        || now - begunMillis > limits.millis() / SHARES) {
      prune();
      begunMillis = Math.max(now, begunMillis + 1);
      file =
          UserPaths.makePrivate(directory)
              .resolve(String.format(Locale.ROOT, "%014d-%d.log", begunMillis, Posix.processId()));
      current = file;
    }
    try (FileChannel out =
        FileChannel.open(
            file, Set.of(StandardOpenOption.CREATE, StandardOpenOption.APPEND), PrivateFile.MODE)) {
      long whole = out.size();
      ByteBuffer bytes =
          ByteBuffer.wrap((whole == 0 ? HEADER + "\n" + lines : lines).getBytes(UTF_8));
      try {
        while (bytes.hasRemaining()) {
          out.write(bytes);
        }
      } catch (IOException e) {
        out.truncate(whole);
        if (whole == 0) {
          Files.delete(file);
        }
        throw e;
      }
    }
    // A file's modification time gives its age. A clock that has jumped back must not make it seem
    // older.
    file.toFile().setLastModified(Math.max(now, clock.epochMillis()));
  }

  /**
   * Removes the oldest files, leaving room for one more. A file that does not have our name and
   * header is never touched.
   */
  void prune() {
    List<Path> files = list().stream().filter(HistoryFiles::isOurs).toList();
    long earliest = earliestItMayBe(files);

    long total = files.stream().mapToLong(file -> file.toFile().length()).sum();
    for (Path path : files) {
      File file = path.toFile();
      if (total > limits.bytes() - 2 * limits.bytes() / SHARES
          || file.lastModified() < earliest - limits.millis()) {
        total -= file.length();
        file.delete();
      }
    }
  }

  /**
   * The time by which the files' ages are judged. A clock is often wrong just after a boot, so at
   * first the time since the last run is not counted.
   */
  private long earliestItMayBe(List<Path> files) {
    long now = Math.min(steady.epochMillis(), clock.epochMillis());
    if (lastRunMillis == null) {
      lastRunMillis =
          files.stream().mapToLong(file -> file.toFile().lastModified()).max().orElse(now);
    }
    long running = NANOSECONDS.toMillis(clock.nanos() - startNanos);
    return running < Math.min(SteadyClock.BELIEVE_AFTER_MILLIS, limits.millis() / SHARES)
        ? Math.min(now, lastRunMillis + running)
        : now;
  }

  void read(long sinceUnixMillis, String agent, Predicate<HistoryEntry> reader) {
    for (Path file : list()) {
      if (!read(file, sinceUnixMillis, agent, reader)) {
        return;
      }
    }
  }

  /** Oldest first. */
  List<HistoryEntry> latest(int count) {
    Deque<HistoryEntry> latest = new ArrayDeque<>();
    List<Path> files = list();
    for (int i = files.size() - 1; i >= 0 && latest.size() < count; i--) {
      Deque<HistoryEntry> ofFile = new ArrayDeque<>();
      read(
          files.get(i),
          0,
          "",
          entry -> {
            ofFile.add(entry);
            if (ofFile.size() + latest.size() > count) {
              ofFile.removeFirst();
            }
            return true;
          });
      ofFile.descendingIterator().forEachRemaining(latest::addFirst);
    }
    return List.copyOf(latest);
  }

  /** Returns false if the reader has had enough. */
  private boolean read(
      Path file, long sinceUnixMillis, String agent, Predicate<HistoryEntry> reader) {
    long since = Math.max(sinceUnixMillis, clock.epochMillis() - limits.millis());
    // Some file systems round a file's time down by up to two seconds.
    if (file.toFile().lastModified() + 2000 < since) {
      return true;
    }
    try (BufferedReader lines = open(file)) {
      readHeader(lines);
      String before = "";
      for (String line; (line = lines.readLine()) != null; before = line) {
        HistoryEntry entry = HistoryLine.parse(before, line, since, agent);
        if (entry != null && !reader.test(entry)) {
          return false;
        }
      }
    } catch (IOException e) {
      LOG.warn("cannot read {}: {}", file, Failure.reason(e));
    }
    return true;
  }

  private static boolean isOurs(Path file) {
    try (BufferedReader lines = open(file)) {
      readHeader(lines);
      return Text.lastPart(file.toString()).matches("\\d+-\\d+\\.log");
    } catch (IOException other) {
      return false;
    }
  }

  private static BufferedReader open(Path file) throws IOException {
    return new BufferedReader(new InputStreamReader(Files.newInputStream(file), UTF_8));
  }

  /** Accepts the header, or just its start, which is all that a crash may have left. */
  private static void readHeader(BufferedReader lines) throws IOException {
    String header = Objects.requireNonNullElse(lines.readLine(), HEADER).replace("\ufeff", "");
    if (!HEADER.startsWith(header)) {
      throw new IOException("it does not begin \"" + HEADER + "\"");
    }
  }

  private List<Path> list() {
    String[] names = directory.toFile().list();
    return Stream.of(names == null ? new String[0] : names)
        .filter(name -> name.endsWith(".log"))
        .sorted()
        .map(directory::resolve)
        .toList();
  }
}
