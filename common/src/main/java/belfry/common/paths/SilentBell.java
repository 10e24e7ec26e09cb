package belfry.common.paths;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The sound files that setup gives to a desktop for its bell. Each is a link to {@link #target},
 * which leads to a silent clip while an agent listens, and to nothing at any other time. The
 * desktop passes over a link to nothing, and plays what it played before.
 */
public enum SilentBell {
  GNOME("belfry/bell-window-system.wav"),
  KDE("belfry-kde/bell.wav"),
  KONSOLE("belfry-konsole.wav");

  private static final String PULSE_DRIVER = "libcanberra-0.30/libcanberra-pulse.so";

  private final String name;

  SilentBell(String name) {
    this.name = name;
  }

  /** The directory of the user's own sound themes. */
  public static Path sounds() {
    return UserPaths.allData().resolve("sounds");
  }

  public static Path target() {
    return UserPaths.running().resolve("silent-bell.wav");
  }

  public static List<Path> links() {
    return Stream.of(values()).map(SilentBell::link).toList();
  }

  /**
   * Whether libcanberra can play through the sound server's own protocol. Without that driver it
   * plays through ALSA, and its streams do not say what they are.
   */
  public static boolean hasDriver() {
    File[] architectures =
        Optional.ofNullable(new File("/usr/lib").listFiles()).orElse(new File[0]);
    return Stream.concat(
            Stream.of(new File("/usr/lib"), new File("/usr/lib64")), Stream.of(architectures))
        .anyMatch(directory -> new File(directory, PULSE_DRIVER).exists());
  }

  public Path link() {
    return sounds().resolve(name);
  }

  /** The first part of the name, which is that of the theme if the link is in one. */
  public String theme() {
    return Path.of(name).getName(0).toString();
  }

  public Path themeIndex() {
    return link().resolveSibling("index.theme");
  }

  public boolean isSetUp() {
    return Files.isSymbolicLink(link());
  }
}
