package belfry.soundd.sounds;

import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.bell.BellSink;
import belfry.common.bell.SoundCatalog;
import belfry.common.bell.SoundName;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import belfry.soundd.sounds.Assigned.Source;
import belfry.v1.AssignRequest;
import belfry.v1.Assignment;
import belfry.v1.BellEvent;
import belfry.v1.CheckSoundRequest;
import belfry.v1.SoundList;
import belfry.v1.UnassignRequest;
import belfry.v1.Unassignment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lists a library's sounds, and changes the assignments in its directory. */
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
    return SoundListing.of(directory, library);
  }

  @Override
  public Assignment assign(AssignRequest request) {
    String name = checkedName(SoundName.parse(request.getName()));
    synchronized (WRITING) {
      Path folder = folderOf(request.getAgent());
      Sound sound = find(request.getSound());
      Source source = sourceOf(sound);
      String file = name + checkedSuffix(sound);
      try {
        Path draft = Files.createDirectories(folder).resolve(".assign" + Posix.processId());
        try {
          write(sound, source, draft);
          SoundFolder.Change change = open(folder).assign(name, draft, file, source);
          return Assignment.newBuilder()
              .setName(name)
              .setPath(folder.resolve(file).toString())
              .addAllBackups(change.backups())
              .build();
        } finally {
          Files.deleteIfExists(draft);
          rescan.run();
        }
      } catch (IOException e) {
        throw Failure.of("cannot write " + folder.resolve(file), e);
      }
    }
  }

  @Override
  public Unassignment unassign(UnassignRequest request) {
    String typed = checkedName(request.getName());
    synchronized (WRITING) {
      Path path = folderOf(request.getAgent());
      SoundFolder folder = open(path);
      // A file can have a name such as "make failed", although it never plays.
      String name = folder.holds(typed) ? typed : SoundName.parse(typed);
      Assigned assigned =
          folder.assignmentTo(name).orElseThrow(() -> notAssigned(name, request.getAgent()));
      try {
        SoundFolder.Change change = folder.unassign(assigned);
        return Unassignment.newBuilder()
            .setName(assigned.name())
            .addAllRestored(change.restored())
            .addAllBackups(change.backups())
            .build();
      } catch (IOException e) {
        throw Failure.of("cannot change " + path, e);
      } finally {
        rescan.run();
      }
    }
  }

  private Failure notAssigned(String name, String agent) {
    List<Sound> own = SoundDirectory.scanAlone(folderOf(agent)).named(name);
    String advice =
        own.isEmpty()
            ? "see bellctl sounds"
            : own.get(0).key() + " is taken for your own file, so move it away yourself";
    String where = agent.isEmpty() ? "" : " on " + agent;
    return new Failure("no sound is assigned to \"" + name + "\"" + where + "; " + advice);
  }

  @Override
  public void check(CheckSoundRequest request) {
    BellEvent bell =
        BellSink.sample().setSound(request.getSound()).setClientHost(request.getHost()).build();
    library.soundNamedBy(bell).ifPresent(Catalog::checkPlayable);
  }

  private static void checkPlayable(Sound sound) {
    try {
      sound.load(new Shaping(false, false));
    } catch (IOException e) {
      throw Failure.of("cannot play " + sound.origin(), e);
    }
  }

  private static String checkedName(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new Failure(
          "bad name \"" + name + "\": expected a command, a class or a kind, with no slash");
    }
    return name;
  }

  private SoundFolder open(Path folder) {
    return new SoundFolder(directory, folder, library.themeSounds());
  }

  /** A sound that is itself an assignment's file is described by where that came from. */
  private Source sourceOf(Sound sound) {
    if (sound instanceof Sound.Generated) {
      return new Source(Source.BUILT_IN, Chimes.nameOf(sound), "");
    }
    return library.themeSounds().entrySet().stream()
        .filter(theme -> theme.getValue().equals(sound))
        .map(theme -> new Source(Source.THEME, theme.getKey(), sound.key()))
        .findFirst()
        .or(() -> SoundDirectory.scan(directory).recordOf(sound).map(Assigned::source))
        .orElse(new Source(Source.FILE, sound.label(), sound.key()));
  }

  /** The suffix for a copy of that sound. Fails if it cannot be played. */
  private static String checkedSuffix(Sound source) {
    if (!(source instanceof Sound.Recorded file)) {
      return SunAudio.SUFFIX;
    }
    checkPlayable(file);
    String suffix = file.label().substring(SoundDirectory.stem(file.label()).length());
    return suffix.matches("\\.\\w{1,5}") ? suffix : ".snd";
  }

  /**
   * A theme's sound is linked, so that it follows the theme's updates. Any other file is copied,
   * since the user may move it.
   */
  private static void write(Sound sound, Source source, Path file) throws IOException {
    if (sound instanceof Sound.Generated builtIn) {
      new SunAudio(builtIn.maker().get()).writeTo(file);
    } else if (source.place().equals(Source.THEME)) {
      Files.createSymbolicLink(file, Path.of(source.path()));
    } else {
      Files.copy(Path.of(sound.key()), file);
    }
  }

  @Override
  public void renameAgent(String name, String newName) {
    synchronized (WRITING) {
      Path from = folderOf(name);
      Path to = folderOf(newName);
      if (Files.isDirectory(from) && !Files.exists(to, LinkOption.NOFOLLOW_LINKS)) {
        try {
          Links.renameFolder(directory, from, to);
        } catch (IOException e) {
          throw Failure.of("the agent is renamed, but its sounds cannot be moved to " + to, e);
        }
        rescan.run();
      }
    }
  }

  /**
   * The subdirectory for an agent's sounds, or with no agent the directory itself. If one exists in
   * any letter case, it is that one.
   */
  private Path folderOf(String agent) {
    if (agent.isEmpty()) {
      return directory;
    }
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
}
