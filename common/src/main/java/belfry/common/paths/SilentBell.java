package belfry.common.paths;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * The sound that setup gives to GNOME, KWin or Konsole for its bell. It is a link, among the user's
 * own sounds, to {@link #target}. That leads to a silent clip while an agent listens, and to
 * nothing at any other time. A desktop passes over a link to nothing, and plays what it played
 * before.
 */
public final class SilentBell {
  /** The theme that setup makes for GNOME. It inherits from the user's earlier one. */
  public static final String GNOME_THEME = "belfry";

  private static final String NAME = "silent-bell.wav";
  private static final String PULSE_DRIVER = "libcanberra-0.30/libcanberra-pulse.so";

  /** The deepest link is THEME/stereo/bell.wav. */
  private static final int MAX_DEPTH = 3;

  private SilentBell() {}

  /** The directory of the user's own sound themes. */
  public static Path sounds() {
    return UserPaths.allData().resolve("sounds");
  }

  /** All the directories of sound themes, with the user's own first. */
  public static List<Path> themeDirectories() {
    String shared = UserPaths.environment("XDG_DATA_DIRS", "/usr/local/share:/usr/share");
    Stream<Path> others =
        Stream.of(shared.split(":", -1))
            .map(data -> Path.of(data, "sounds"))
            .filter(Path::isAbsolute);
    return Stream.concat(Stream.of(sounds()), others).toList();
  }

  public static Path gnomeIndex() {
    return sounds().resolve(GNOME_THEME).resolve("index.theme");
  }

  public static Path target() {
    return UserPaths.running().resolve(NAME);
  }

  /** Whether that is one of setup's links, for this runtime directory or for another. */
  public static boolean isLink(Path file) {
    try {
      return Files.isSymbolicLink(file) && Files.readSymbolicLink(file).endsWith(NAME);
    } catch (IOException gone) {
      return false;
    }
  }

  public static boolean isSetUp() {
    return hasLink(sounds().toFile(), MAX_DEPTH);
  }

  /**
   * Whether libcanberra can play through the sound server's own protocol. Without that driver it
   * plays through ALSA, and its streams do not say what they are.
   */
  public static boolean hasDriver() {
    File lib = new File("/usr/lib");
    return Stream.concat(Stream.of(lib, new File("/usr/lib64")), entries(lib))
        .anyMatch(directory -> new File(directory, PULSE_DRIVER).exists());
  }

  private static boolean hasLink(File directory, int depth) {
    return depth > 0
        && entries(directory)
            .anyMatch(entry -> isLink(entry.toPath()) || hasLink(entry, depth - 1));
  }

  /** None, if it is no directory or cannot be read. */
  private static Stream<File> entries(File directory) {
    return Stream.ofNullable(directory.listFiles()).flatMap(Stream::of);
  }
}
