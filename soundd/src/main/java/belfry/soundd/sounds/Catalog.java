package belfry.soundd.sounds;

import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.bell.Kind;
import belfry.common.bell.SoundCatalog;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import belfry.soundd.sounds.decode.Decoder;
import belfry.v1.AssignRequest;
import belfry.v1.Assignment;
import belfry.v1.BellEvent;
import belfry.v1.SoundInfo;
import belfry.v1.SoundList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lists a library's sounds, and adds to its directory. */
public final class Catalog implements SoundCatalog {
  /**
   * Held while the directory is changed. Each request has a catalog of its own on a pool's thread,
   * and they all write to one directory.
   */
  private static final Object WRITING = new Object();

  private static final Pattern NAME = Pattern.compile("(?!\\.)[^/\\p{Cntrl}\\p{Cs}]{1,200}");

  private final Path directory;
  private final Library library;
  private final Runnable rescan;

  public Catalog(Path directory, Library library, Runnable rescan) {
    this.directory = directory;
    this.library = library;
    this.rescan = rescan;
  }

  @Override
  public SoundList list() {
    Map<String, SoundInfo.Builder> byPath = new LinkedHashMap<>();
    for (Sound file : library.files()) {
      String name = directory.relativize(Path.of(file.key())).toString();
      byPath.put(
          file.key(),
          SoundInfo.newBuilder()
              .setName(name)
              .setPath(file.key())
              .setSource("directory")
              .addUsedBy(SoundDirectory.stem(name)));
    }
    library
        .themeSounds()
        .forEach(
            (name, sound) ->
                byPath.put(
                    sound.key(),
                    SoundInfo.newBuilder().setName(name).setPath(sound.key()).setSource("theme")));
    library
        .builtInSounds()
        .forEach((name, sound) -> byPath.put(sound.key(), describe(name, sound)));
    for (Sound file : library.files()) {
      addUser(byPath, linkTarget(Path.of(file.key())), SoundDirectory.stem(file.label()));
    }
    Map<String, BellEvent.Builder> bells = new LinkedHashMap<>();
    bells.put("any other bell", BellEvent.newBuilder());
    bells.put("TerminalBell", BellEvent.newBuilder().setName("TerminalBell"));
    for (Kind kind : EnumSet.complementOf(EnumSet.of(Kind.NONE))) {
      bells.put(kind.word(), BellEvent.newBuilder().setKind(kind.word()));
    }
    bells.forEach(
        (user, bell) ->
            addUser(byPath, library.choices(bell.build(), false).get(0).origin(), user));
    return SoundList.newBuilder()
        .addAllSounds(byPath.values().stream().map(SoundInfo.Builder::build).toList())
        .build();
  }

  private SoundInfo.Builder describe(String name, Sound.Generated builtIn) {
    SunAudio copy = new SunAudio(builtIn.maker().get());
    return SoundInfo.newBuilder()
        .setName(name)
        .setSource("built-in")
        .addAllUsedBy(
            library.files().stream()
                .filter(file -> copy.isIn(Path.of(file.key())))
                .map(file -> SoundDirectory.stem(file.label()))
                .distinct()
                .toList());
  }

  @Override
  public Assignment assign(AssignRequest request) {
    synchronized (WRITING) {
      return assignAlone(request);
    }
  }

  private Assignment assignAlone(AssignRequest request) {
    String name = request.getName();
    if (!NAME.matcher(name).matches()) {
      throw new Failure(
          "bad name \"" + name + "\": expected a command, a class or a kind, with no slash");
    }
    Path folder = request.getAgent().isEmpty() ? directory : folderOf(request.getAgent());
    Sound source = find(request.getSound());
    Path target = folder.resolve(name + checkedSuffix(source));
    try {
      Path draft = Files.createDirectories(folder).resolve(".assign" + Posix.processId());
      try {
        write(source, draft);
        removeSuccessLinks(folder, name);
        Assignment.Builder done =
            Assignment.newBuilder().setPath(target.toString()).addAllBackups(backUp(folder, name));
        Files.move(draft, target);
        linkForSuccess(name, target);
        rescan.run();
        return done.build();
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw Failure.of("cannot write " + target, e);
    }
  }

  /**
   * Links NAME.done to a command's new sound if that is needed. A general file such as done.wav is
   * preferred to a command's own sound, and only NAME.done is preferred to it.
   */
  private void linkForSuccess(String name, Path target) throws IOException {
    String success = name + "." + Kind.DONE.word();
    SoundDirectory now = SoundDirectory.scan(directory);
    boolean mayBeCommand =
        Kind.of(name.substring(name.lastIndexOf('.') + 1)) == Kind.NONE
            && !name.equalsIgnoreCase(Library.DEFAULT);
    if (mayBeCommand
        && !now.named(Kind.DONE.word()).isEmpty()
        && SoundDirectory.scan(target.resolveSibling("")).named(success).isEmpty()) {
      String file = Text.lastPart(target.toString());
      Files.createSymbolicLink(
          target.resolveSibling(success + file.substring(name.length())), Path.of(file));
    }
  }

  private static void removeSuccessLinks(Path folder, String name) throws IOException {
    for (Sound success : SoundDirectory.scan(folder).named(name + "." + Kind.DONE.word())) {
      if (SoundDirectory.stem(linkTarget(Path.of(success.key()))).equals(name)) {
        Files.delete(Path.of(success.key()));
      }
    }
  }

  /** The suffix for a copy of that sound. Fails if it cannot be played. */
  private static String checkedSuffix(Sound source) {
    if (!(source instanceof Sound.Recorded file)) {
      return SunAudio.SUFFIX;
    }
    try {
      Decoder.decode(file.path());
    } catch (IOException e) {
      throw Failure.of("cannot play " + file.path(), e);
    }
    String suffix = file.label().substring(SoundDirectory.stem(file.label()).length());
    return suffix.matches("\\.\\w{1,5}") ? suffix : ".snd";
  }

  /**
   * A theme's sound is linked, so that the list can show which one it is. Any other file is copied,
   * since the user may move it.
   */
  private void write(Sound source, Path file) throws IOException {
    if (source instanceof Sound.Generated builtIn) {
      new SunAudio(builtIn.maker().get()).writeTo(file);
    } else if (library.themeSounds().containsValue(source)) {
      Files.createSymbolicLink(file, Path.of(source.key()));
    } else {
      Files.copy(Path.of(source.key()), file);
    }
  }

  @Override
  public void renameAgent(String name, String newName) {
    synchronized (WRITING) {
      Path from = folderOf(name);
      Path to = folderOf(newName);
      if (Files.isDirectory(from) && !Files.exists(to, LinkOption.NOFOLLOW_LINKS)) {
        try {
          SoundDirectory before = SoundDirectory.scan(directory);
          Files.move(from, to);
          for (Sound sound : before.all()) {
            redirectIntoFolder(Path.of(sound.key()), from, to);
          }
        } catch (IOException e) {
          throw Failure.of("the agent is renamed, but its sounds cannot be moved to " + to, e);
        }
        rescan.run();
      }
    }
  }

  /** The subdirectory for an agent's sounds. If one exists in any letter case, it is that one. */
  private Path folderOf(String agent) {
    if (!NAME.matcher(agent).matches()) {
      throw new Failure("bad name \"" + agent + "\": expected an agent's; see bellctl agents");
    }
    return SoundDirectory.list(directory).stream()
        .filter(entry -> Text.lastPart(entry.toString()).equalsIgnoreCase(agent))
        .findFirst()
        .orElse(directory.resolve(agent));
  }

  private Sound find(String sound) {
    if (sound.startsWith("/")) {
      return new Sound.Recorded(UserPaths.expand(sound));
    }
    return Stream.concat(
            SoundDirectory.scan(directory).named(sound).stream(),
            Stream.ofNullable(library.themeSounds().get(SoundDirectory.stem(sound))))
        .findFirst()
        .or(() -> Chimes.named(sound))
        .orElseThrow(
            () -> new Failure("there is no sound or file \"" + sound + "\"; see bellctl sounds"));
  }

  /**
   * Renames each file that has the name to a numbered backup, which ends in ~ and so is not taken
   * for a sound.
   */
  private List<String> backUp(Path folder, String name) throws IOException {
    List<String> backups = new ArrayList<>();
    SoundDirectory before = SoundDirectory.scan(directory);
    for (Sound old : SoundDirectory.scan(folder).named(name)) {
      Path backup =
          Stream.iterate(1, number -> number + 1)
              .map(number -> Path.of(old.key() + ".~" + number + "~"))
              .filter(path -> !Files.exists(path, LinkOption.NOFOLLOW_LINKS))
              .findFirst()
              .orElseThrow();
      backups.add(Files.move(Path.of(old.key()), backup).toString());
      for (Sound other : before.all()) {
        redirect(Path.of(other.key()), Path.of(old.key()), Text.lastPart(backup.toString()));
      }
    }
    return backups;
  }

  /** If {@code file} is a link to {@code moved}, points it at the new name. */
  private static void redirect(Path file, Path moved, String newName) throws IOException {
    String target = linkTarget(file);
    Path folder = file.resolveSibling(target).resolveSibling(".");
    if (Text.lastPart(target).equals(Text.lastPart(moved.toString()))
        && Files.isDirectory(folder)
        && Files.isSameFile(folder, moved.resolveSibling("."))) {
      relink(file, Path.of(target).resolveSibling(newName));
    }
  }

  /**
   * The folder {@code from} has become {@code to}. If the file that was at {@code old} is a link
   * into it, this points the link at the new place.
   */
  private static void redirectIntoFolder(Path old, Path from, Path to) throws IOException {
    Path file = old.startsWith(from) ? to.resolve(from.relativize(old)) : old;
    Path target = file.resolveSibling(linkTarget(file)).normalize();
    if (target.startsWith(from.normalize())) {
      Path moved = to.resolve(from.normalize().relativize(target));
      relink(file, file.resolveSibling("").relativize(moved));
    }
  }

  private static void relink(Path link, Path target) throws IOException {
    Path draft = link.resolveSibling(".link" + Posix.processId());
    Files.createSymbolicLink(draft, target);
    Files.move(draft, link, StandardCopyOption.ATOMIC_MOVE);
  }

  private static void addUser(Map<String, SoundInfo.Builder> byPath, String path, String user) {
    SoundInfo.Builder sound = byPath.get(path);
    if (sound != null && !sound.getUsedByList().contains(user)) {
      sound.addUsedBy(user);
    }
  }

  private static String linkTarget(Path file) {
    try {
      return Files.readSymbolicLink(file).toString();
    } catch (IOException noLink) {
      return "";
    }
  }
}
