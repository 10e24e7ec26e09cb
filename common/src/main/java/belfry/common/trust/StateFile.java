package belfry.common.trust;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.paths.UserPaths;
import java.io.Closeable;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A file in a state directory. Its first line is {@code belfry KIND VERSION}, and each other line
 * is a record of words. A user's files are private, and the machine's can be read by all.
 */
public final class StateFile {
  private static final int VERSION = 1;
  private static final int ROOM_BYTES = 4096;
  private static final int MAX_BYTES = 16 << 20;

  private final Path path;
  private final String kind;
  private final int words;
  private final boolean shared;

  /** Every record has that many {@code words}. */
  public StateFile(Path path, String kind, int words) {
    this.path = path;
    this.kind = kind;
    this.words = words;
    shared = path.startsWith(UserPaths.machineState());
  }

  /** Encodes any text as one word. {@link #text} decodes it. */
  public static String word(String text) {
    return text.isEmpty() ? "%" : URLEncoder.encode(text, UTF_8).replace("%3A", ":");
  }

  public String text(String word) {
    try {
      return word.equals("%") ? "" : URLDecoder.decode(word, UTF_8);
    } catch (IllegalArgumentException e) {
      throw damaged(word);
    }
  }

  public long number(String word) {
    if (!word.matches("\\d{1,18}")) {
      throw damaged(word);
    }
    return Long.parseLong(word);
  }

  private Failure damaged(String word) {
    return new Failure(path + ": bad value \"" + word + "\"; mend or remove its line");
  }

  public Path path() {
    return path;
  }

  /** Returns no records if there is no file. */
  public List<List<String>> read() {
    List<List<String>> records = new ArrayList<>();
    if (!Files.exists(path)) {
      return records;
    }
    String[] lines = Text.read(path, MAX_BYTES).split("\n", -1);
    if (!lines[0].strip().equals(header())) {
      throw new Failure(
          path
              + ":1: expected \""
              + header()
              + "\"; the file is damaged or from a newer Belfry, and was left as it is");
    }
    for (int i = 1; i < lines.length; i++) {
      List<String> record = List.of(lines[i].strip().split("\\s+", -1));
      if (record.size() == words) {
        records.add(record);
      } else if (!lines[i].isBlank()) {
        throw new Failure(
            path + ":" + (i + 1) + ": expected " + words + " words; mend or remove the line");
      }
    }
    return records;
  }

  /** Changes the records under a lock that other processes honour, and replaces the file whole. */
  public List<List<String>> update(Consumer<List<List<String>>> change) {
    Path directory = requireNonNull(path.getParent());
    try {
      if (shared) {
        Files.setPosixFilePermissions(
            Files.createDirectories(directory), PosixFilePermissions.fromString("rwxr-xr-x"));
      } else {
        UserPaths.makePrivate(directory);
      }
      // A file lock keeps out other processes but not our own threads, so there is a monitor too.
      // A change may itself update another file of the directory, and then holds both already.
      if (Thread.holdsLock(StateFile.class)) {
        return rewrite(change);
      }
      synchronized (StateFile.class) {
        try (FileChannel lock =
            FileChannel.open(
                directory.resolve("lock"),
                Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE),
                PrivateFile.MODE)) {
          lock.lock();
          PrivateFile.removeDrafts(directory, 0);
          return rewrite(change);
        }
      }
    } catch (IOException e) {
      throw Failure.of("cannot write " + path, e);
    }
  }

  /**
   * Reserves disk space for one more record, until the result is closed. A caller does this before
   * a step that cannot be undone, so that a full disk or a damaged file shows in time.
   */
  public Closeable holdRoom() {
    Path held = path.resolveSibling(".room");
    // A file that has records is not rewritten, since callers rely on its modification time.
    if (read().isEmpty()) {
      update(records -> {});
    }
    try {
      Files.write(held, new byte[(int) Files.size(path) + ROOM_BYTES]);
    } catch (IOException e) {
      held.toFile().delete();
      throw Failure.of("cannot write " + path, e);
    }
    return () -> Files.deleteIfExists(held);
  }

  private List<List<String>> rewrite(Consumer<List<List<String>>> change) throws IOException {
    List<List<String>> records = read();
    change.accept(records);
    StringBuilder text = new StringBuilder(header()).append('\n');
    records.forEach(record -> text.append(String.join(" ", record)).append('\n'));
    PrivateFile.write(path, text.toString().getBytes(UTF_8), shared ? "rw-r--r--" : "rw-------");
    return records;
  }

  private String header() {
    return "belfry " + kind + " " + VERSION;
  }
}
