package belfry.common.paths;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.common.Failure;
import belfry.common.posix.Posix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.stream.Stream;

/** Where a user's files are, by {@code $HOME} and the XDG variables. */
public final class UserPaths {
  /** Leaves room for a socket's own name within the system's limit on socket paths. */
  private static final int MAX_SOCKET_DIRECTORY = 75;

  private UserPaths() {}

  public static Path home() {
    return variable("HOME").orElseGet(() -> Path.of(System.getProperty("user.home")));
  }

  public static Path config() {
    return variable("BELFRY_CONFIG").orElse(allConfig().resolve("belfry"));
  }

  /** Where every program keeps its configuration. */
  public static Path allConfig() {
    return variable("XDG_CONFIG_HOME").orElse(home().resolve(".config"));
  }

  /** Where every program keeps the user's data. */
  public static Path allData() {
    return variable("XDG_DATA_HOME").orElse(home().resolve(".local/share"));
  }

  /** The machine's own configuration, which a user's overrides. */
  public static Path systemConfig() {
    return Path.of("/etc/belfry");
  }

  public static Path state() {
    return variable("XDG_STATE_HOME").orElse(home().resolve(".local/state")).resolve("belfry");
  }

  /** The key and pairings that every user of this machine shares. */
  public static Path machineState() {
    return Path.of("/var/lib/belfry-agent");
  }

  /** The home of the account that belfry-speaker.service runs as. */
  public static Path speakerHome() {
    return Path.of("/var/lib/belfry");
  }

  public static boolean isSpeakerAccount() {
    return home().equals(speakerHome());
  }

  /** The login's runtime directory, which may be missing or another user's. */
  public static Optional<Path> runtime() {
    return variable("XDG_RUNTIME_DIR");
  }

  /** Where this user's running processes keep their files. It may have yet to be made. */
  public static Path running() {
    return runtime()
        .filter(Files::isWritable)
        .map(runtime -> runtime.resolve("belfry"))
        .orElse(state().resolve("run"));
  }

  /**
   * Returns the directory of this user's sockets, which it makes if need be and closes to everyone
   * else. If the usual path is too long for a socket, a directory in /tmp is used.
   */
  public static Path sockets() {
    Path directory = running();
    if (directory.toString().getBytes(UTF_8).length <= MAX_SOCKET_DIRECTORY) {
      return makePrivate(directory);
    }
    String hash = Integer.toHexString(directory.toString().hashCode());
    Path shorter = makePrivate(Path.of("/tmp", "belfry-" + Posix.userId() + "-" + hash));
    // belfry-ring looks in the usual place, and follows this link.
    Path link = makePrivate(directory).resolve("sockets");
    try {
      if (!Files.isSymbolicLink(link)) {
        Files.createSymbolicLink(link, shorter);
      }
    } catch (IOException e) {
      if (!Files.isSymbolicLink(link)) {
        throw Failure.of("cannot make the link " + link, e);
      }
    }
    return shorter;
  }

  /** Makes a directory that only this user can enter, or fails if someone else owns it. */
  public static Path makePrivate(Path directory) {
    try {
      Files.createDirectories(directory);
      if (!Files.getAttribute(directory, "unix:uid", LinkOption.NOFOLLOW_LINKS)
          .equals(Posix.userId())) {
        throw new Failure(directory + " belongs to another user; check HOME and the XDG variables");
      }
      return Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx------"));
    } catch (IOException e) {
      throw Failure.of("cannot make the directory " + directory, e);
    }
  }

  /**
   * Reads a path that a user wrote where no shell expands it, so that {@code ~} still means the
   * home directory.
   */
  public static Path expand(String text) {
    if (text.indexOf('\0') >= 0) {
      throw Failure.usage("expected a path, which cannot hold a NUL");
    }
    boolean atHome = text.equals("~") || text.startsWith("~/");
    return Path.of(atHome ? home() + text.substring(1) : text).toAbsolutePath();
  }

  /** Returns the path in an environment variable. A relative one is ignored, as XDG says. */
  public static Optional<Path> variable(String name) {
    return Optional.ofNullable(System.getenv(name))
        .filter(value -> value.startsWith("/"))
        .map(Path::of);
  }

  /** Returns an environment variable's text, or the fallback if it is unset or empty. */
  public static String environment(String name, String fallback) {
    String value = System.getenv(name);
    return value == null || value.isEmpty() ? fallback : value;
  }

  /** Finds the program of that name on {@code $PATH}. */
  public static Optional<Path> program(String name) {
    return Stream.of(environment("PATH", "/usr/bin:/bin").split(":", -1))
        .filter(directory -> directory.startsWith("/"))
        .map(directory -> Path.of(directory, name))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }
}
