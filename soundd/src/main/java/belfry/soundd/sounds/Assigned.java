package belfry.soundd.sounds;

import belfry.common.trust.StateFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/**
 * One assignment. Its sound is an ordinary file in a folder of sounds, so a hidden file there
 * records which files were assigned, and what each one replaced.
 *
 * @param file the name of its file in the folder, or empty once the assignment is taken back
 * @param stamp what that file held when it was written, or empty if there is no record of that
 * @param replaced the names of the backups that hold what played before any assignment
 */
record Assigned(String name, String file, Source source, String stamp, List<String> replaced) {
  private static final String RECORDS = ".assignments";

  /**
   * Where the sound came from.
   *
   * @param place one of the constants here
   * @param name what the user knows the sound as
   * @param path empty for a built-in sound, or if it is not known
   */
  record Source(String place, String name, String path) {
    static final String THEME = "theme";
    static final String BUILT_IN = "built-in";
    static final String FILE = "file";

    boolean isUsersFile() {
      return place.equals(FILE);
    }
  }

  Assigned takenBack() {
    return new Assigned(name, "", source, "", List.of());
  }

  /** Whether its file is still as it was written. One that the user has changed is their own. */
  boolean isIntactIn(Path folder) {
    try {
      return !stamp.isEmpty() && stamp.equals(stampOf(folder.resolve(file)));
    } catch (IOException | InvalidPathException gone) {
      return false;
    }
  }

  /** A link's target, or a file's checksum. Times would not survive a copy of the folder. */
  static String stampOf(Path file) throws IOException {
    if (Files.isSymbolicLink(file)) {
      return Files.readSymbolicLink(file).toString();
    }
    if (!Files.isRegularFile(file)) {
      return "";
    }
    CRC32 sum = new CRC32();
    try (InputStream in = new CheckedInputStream(Files.newInputStream(file), sum)) {
      return in.transferTo(OutputStream.nullOutputStream()) + ":" + sum.getValue();
    }
  }

  /** A folder's records, by {@link SoundDirectory#key}. Fails if they are damaged. */
  static Map<String, Assigned> readAll(Path folder) {
    StateFile records = new StateFile(folder.resolve(RECORDS), "assignments", 7);
    Map<String, Assigned> all = new TreeMap<>();
    for (List<String> words : records.read()) {
      List<String> text = words.stream().map(records::text).toList();
      Source source = new Source(text.get(2), text.get(3), text.get(4));
      List<String> replaced =
          Stream.of(text.get(6).split("/", -1)).filter(backup -> !backup.isEmpty()).toList();
      all.put(
          SoundDirectory.key(text.get(0)),
          new Assigned(text.get(0), text.get(1), source, text.get(5), replaced));
    }
    return all;
  }

  /**
   * Replaces the folder's record of this name. {@link StateFile#update} will not do, since it would
   * make the user's folder private and leave a lock in it.
   */
  void recordIn(Path folder) throws IOException {
    Map<String, Assigned> all = readAll(folder);
    all.put(SoundDirectory.key(name), this);
    List<String> lines = new ArrayList<>(List.of("belfry assignments 1"));
    all.values().forEach(assigned -> lines.add(assigned.line()));
    Path draft = Files.write(folder.resolve(RECORDS + ".new"), lines);
    Files.move(draft, folder.resolve(RECORDS), StandardCopyOption.ATOMIC_MOVE);
  }

  private String line() {
    return Stream.of(
            name, file, source.place, source.name, source.path, stamp, String.join("/", replaced))
        .map(StateFile::word)
        .collect(Collectors.joining(" "));
  }
}
