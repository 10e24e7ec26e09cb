package belfry.bellctl.client;

import belfry.common.Failure;
import belfry.common.Programs;
import belfry.common.Text;
import belfry.common.paths.Address;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.function.Function;

/** belfry-speaker.service: a soundd that belongs to the machine, and runs as a user of its own. */
public final class SystemSpeaker {
  public static final String UNIT = "belfry-speaker";

  /** The service's account has no runtime directory, so its sockets are under its home. */
  static final Address.Unix CONTROL =
      new Address.Unix(UserPaths.speakerHome().resolve(".local/state/belfry/run/soundd.control"));

  /** What systemd says of the service. */
  public enum State {
    /** It is neither enabled nor running. */
    UNUSED,
    RUNNING,
    STOPPED,
    FAILED;

    /** Reads the output of {@code systemctl show}. */
    static State of(String properties) {
      List<String> lines = properties.lines().toList();
      if (lines.contains("ActiveState=active")) {
        return RUNNING;
      }
      if (lines.contains("ActiveState=failed") || lines.contains("SubState=auto-restart")) {
        return FAILED;
      }
      return lines.contains("UnitFileState=enabled") ? STOPPED : UNUSED;
    }
  }

  private SystemSpeaker() {}

  /**
   * Whether we may control it, as its own account or as root. If root has set HOME to another
   * directory, it means the daemons of that home and not the speaker.
   */
  public static boolean isOurs() {
    return UserPaths.isSpeakerAccount()
        || (Posix.userId() == 0
            && UserPaths.home().equals(Path.of(System.getProperty("user.home"))));
  }

  public static State state() {
    return State.of(
        Programs.output(
            "systemctl", "show", "--property=ActiveState,SubState,UnitFileState", UNIT));
  }

  /**
   * The speaker cannot read anyone's home, so {@code use} gets a brief copy of the file in /run.
   */
  public static <T> T withReadableCopy(Path file, Function<Path, T> use) {
    try {
      Path directory = Files.createTempDirectory(Path.of("/run"), "belfry-sound");
      Path copy = directory.resolve(Text.lastPart(file.toString()));
      try {
        Files.copy(file, copy);
        Files.setPosixFilePermissions(copy, PosixFilePermissions.fromString("r--r--r--"));
        Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx--x--x"));
        return use.apply(copy);
      } catch (Failure failure) {
        throw new Failure(Failure.reason(failure).replace(copy.toString(), file.toString()));
      } finally {
        Files.deleteIfExists(copy);
        Files.delete(directory);
      }
    } catch (IOException e) {
      throw Failure.of("cannot give the speaker a copy of " + file, e);
    }
  }
}
