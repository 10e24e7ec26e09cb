package belfry.soundd.sounds;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import belfry.common.bell.Kind;
import belfry.soundd.sounds.Assigned.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The assignments in one folder, which is the sound directory or an agent's subdirectory. An
 * instance is good for one change.
 *
 * <p>No sound is ever lost here. A file that is in the way is renamed to a numbered backup, which
 * ends in ~ and so is not taken for a sound.
 */
final class SoundFolder {
  /** The paths of the files that a change set aside, and of those that it brought back. */
  record Change(List<String> backups, List<String> restored) {}

  private final Path directory;
  private final Path folder;
  private final SoundDirectory files;
  private final Map<String, Assigned> records;
  private final Unrecorded unrecorded;

  SoundFolder(Path directory, Path folder, Map<String, Sound> themeSounds) {
    this.directory = directory;
    this.folder = folder;
    records = Assigned.readAll(folder);
    files = SoundDirectory.scanAlone(folder);
    unrecorded = new Unrecorded(folder, themeSounds);
  }

  /** The name or path that a backup had. Any other is returned as it is. */
  static String beforeBackup(String backup) {
    return backup.replaceFirst("\\.~\\d+~$", "");
  }

  /** The assignment that a file of this folder is, unless the user put it there. */
  Optional<Assigned> assignmentOf(Sound file) {
    boolean neverRecorded =
        !records.containsKey(SoundDirectory.key(SoundDirectory.nameOf(file.label())));
    return files.recordOf(file).or(() -> unrecorded.recognise(Path.of(file.key()), neverRecorded));
  }

  /** A name's assignment, even if the user has deleted its file. */
  Optional<Assigned> assignmentTo(String name) {
    return files.named(name).stream()
        .flatMap(file -> assignmentOf(file).stream())
        .findFirst()
        .or(
            () ->
                Optional.ofNullable(records.get(SoundDirectory.key(name)))
                    .filter(assigned -> !assigned.file().isEmpty() && !holds(name)));
  }

  boolean holds(String name) {
    return !files.named(name).isEmpty();
  }

  /** Renames {@code draft} to {@code file}, in place of whatever had the name. */
  Change assign(String name, Path draft, String file, Source source) throws IOException {
    // With no record and no backup, the file may be the user's own link, which unassign must
    // restore.
    Optional<Assigned> earlier =
        assignmentTo(name).filter(old -> !old.stamp().isEmpty() || !old.replaced().isEmpty());
    List<String> backups = new ArrayList<>();
    List<String> usersOwn = new ArrayList<>();
    for (Sound link : successLinks(name)) {
      if (earlier.isPresent()) {
        Files.delete(Path.of(link.key()));
      } else {
        usersOwn.add(backUp(link.label(), backups));
      }
    }
    for (Sound old : files.named(name)) {
      String backup = backUp(old.label(), backups);
      if (earlier.filter(assigned -> assigned.file().equals(old.label())).isEmpty()) {
        usersOwn.add(backup);
      }
    }
    String stamp = Assigned.stampOf(Files.move(draft, folder.resolve(file)));
    List<String> replaced =
        usersOwn.isEmpty() ? earlier.map(Assigned::replaced).orElse(List.of()) : usersOwn;
    new Assigned(name, file, source, stamp, replaced).recordIn(folder);
    return new Change(backups, List.of());
  }

  /** Removes an assignment's file, and brings back the files that it replaced. */
  Change unassign(Assigned assigned) throws IOException {
    List<String> backups = new ArrayList<>();
    List<String> restored = new ArrayList<>();
    for (Sound link : successLinks(assigned.name())) {
      Files.delete(Path.of(link.key()));
    }
    if (isSpare(assigned)) {
      Files.delete(folder.resolve(assigned.file()));
    } else if (Files.exists(folder.resolve(assigned.file()), NOFOLLOW_LINKS)) {
      backUp(assigned.file(), backups);
    }
    for (String backup : assigned.replaced()) {
      String file = beforeBackup(backup);
      if (Files.exists(folder.resolve(backup), NOFOLLOW_LINKS)
          && !Files.exists(folder.resolve(file), NOFOLLOW_LINKS)) {
        restored.add(Links.renameFile(directory, folder.resolve(backup), file).toString());
      }
    }
    assigned.takenBack().recordIn(folder);
    return new Change(backups, restored);
  }

  /** Whether we wrote its file, no link needs that, and the sound is still where it came from. */
  private boolean isSpare(Assigned assigned) throws IOException {
    Path copy = folder.resolve(assigned.file());
    if (!assigned.isIntactIn(folder) || Links.anyLeadsTo(directory, copy)) {
      return false;
    }
    Path original = Path.of(assigned.source().path());
    return !assigned.source().isUsersFile()
        || (Files.isRegularFile(original)
            && Files.isReadable(original)
            && !Files.isSameFile(original, copy)
            && Files.mismatch(original, copy) < 0);
  }

  private List<Sound> successLinks(String name) {
    return files.named(name + "." + Kind.DONE.word()).stream()
        .filter(files::isSuccessLink)
        .toList();
  }

  /** Returns the backup's name, and adds its path to {@code backups}. */
  private String backUp(String file, List<String> backups) throws IOException {
    String backup =
        Stream.iterate(1, number -> number + 1)
            .map(number -> file + ".~" + number + "~")
            .filter(name -> !Files.exists(folder.resolve(name), NOFOLLOW_LINKS))
            .findFirst()
            .orElseThrow();
    backups.add(Links.renameFile(directory, folder.resolve(file), backup).toString());
    return backup;
  }
}
