package belfry.soundd.sounds;

import belfry.common.Text;
import belfry.common.posix.Posix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/** Renames things in a sound directory, so that the user's links to them still lead there. */
final class Links {
  private Links() {}

  /** Where a link leads, as it is written. It is empty for any other file. */
  static String target(Path file) {
    try {
      return Files.readSymbolicLink(file).toString();
    } catch (IOException noLink) {
      return "";
    }
  }

  static boolean anyLeadsTo(Path directory, Path file) throws IOException {
    return !leadingTo(directory, file).isEmpty();
  }

  /** Gives a file a new name in its own folder. */
  static Path renameFile(Path directory, Path file, String newName) throws IOException {
    List<Path> links = leadingTo(directory, file);
    Path moved = Files.move(file, file.resolveSibling(newName));
    for (Path link : links) {
      relink(link, Path.of(target(link)).resolveSibling(newName));
    }
    return moved;
  }

  static void renameFolder(Path directory, Path from, Path to) throws IOException {
    SoundDirectory before = SoundDirectory.scan(directory);
    Files.move(from, to);
    for (Sound sound : before.all()) {
      Path old = Path.of(sound.key());
      Path link = old.startsWith(from) ? to.resolve(from.relativize(old)) : old;
      Path target = link.resolveSibling(target(link)).normalize();
      if (target.startsWith(from.normalize())) {
        Path moved = to.resolve(from.normalize().relativize(target));
        relink(link, link.resolveSibling("").relativize(moved));
      }
    }
  }

  private static List<Path> leadingTo(Path directory, Path file) throws IOException {
    List<Path> links = new ArrayList<>();
    for (Sound sound : SoundDirectory.scan(directory).all()) {
      Path link = Path.of(sound.key());
      String target = target(link);
      Path folder = link.resolveSibling(target).resolveSibling(".");
      if (!link.equals(file)
          && Text.lastPart(target).equals(Text.lastPart(file.toString()))
          && Files.isDirectory(folder)
          && Files.isSameFile(folder, file.resolveSibling("."))) {
        links.add(link);
      }
    }
    return links;
  }

  private static void relink(Path link, Path target) throws IOException {
    Path draft = link.resolveSibling(".link" + Posix.processId());
    Files.createSymbolicLink(draft, target);
    Files.move(draft, link, StandardCopyOption.ATOMIC_MOVE);
  }
}
