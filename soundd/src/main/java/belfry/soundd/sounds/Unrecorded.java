package belfry.soundd.sounds;

import belfry.common.Text;
import belfry.soundd.sounds.Assigned.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Recognises the assignments of a folder that has no record of them, as the first release left it.
 * Such a file is a link to a theme's sound, a copy of a built-in one, or has a numbered backup. A
 * copy of any other file cannot be told from one that the user put there.
 */
final class Unrecorded {
  private final Map<String, String> themeNamesByPath = new HashMap<>();
  private final Map<String, SunAudio> builtIns = new HashMap<>();
  private final List<Path> backupsOldestFirst;

  Unrecorded(Path folder, Map<String, Sound> themeSounds) {
    themeSounds.forEach((name, sound) -> themeNamesByPath.put(sound.key(), name));
    Chimes.named().forEach((name, sound) -> builtIns.put(name, new SunAudio(sound.maker().get())));
    backupsOldestFirst =
        SoundDirectory.list(folder).stream()
            .filter(entry -> !SoundFolder.beforeBackup(entry.toString()).equals(entry.toString()))
            .sorted(Comparator.comparing(Unrecorded::written))
            .toList();
  }

  /**
   * {@code trustBackups} is false once a name has a record, since its backups then prove nothing.
   */
  Optional<Assigned> recognise(Path file, boolean trustBackups) {
    String label = Text.lastPart(file.toString());
    String name = SoundDirectory.nameOf(label);
    Optional<Path> oldest =
        backupsOldestFirst.stream()
            .filter(backup -> trustBackups && isBackupOf(name, backup))
            .findFirst();
    List<String> replaced =
        oldest.filter(backup -> stockSource(backup).isEmpty()).stream()
            .map(backup -> Text.lastPart(backup.toString()))
            .toList();
    return stockSource(file)
        .or(() -> oldest.map(backup -> new Source(Source.FILE, label, "")))
        .map(source -> new Assigned(name, label, source, "", replaced));
  }

  private static boolean isBackupOf(String name, Path backup) {
    String file = SoundFolder.beforeBackup(Text.lastPart(backup.toString()));
    return SoundDirectory.nameOf(file).equalsIgnoreCase(name);
  }

  private Optional<Source> stockSource(Path file) {
    String target = Links.target(file);
    String themeName = themeNamesByPath.get(target);
    if (themeName != null) {
      return Optional.of(new Source(Source.THEME, themeName, target));
    }
    return builtIns.entrySet().stream()
        .filter(builtIn -> builtIn.getValue().isIn(file))
        .map(builtIn -> new Source(Source.BUILT_IN, builtIn.getKey(), ""))
        .findFirst();
  }

  private static FileTime written(Path file) {
    try {
      return Files.getLastModifiedTime(file, LinkOption.NOFOLLOW_LINKS);
    } catch (IOException gone) {
      return FileTime.fromMillis(Long.MAX_VALUE);
    }
  }
}
