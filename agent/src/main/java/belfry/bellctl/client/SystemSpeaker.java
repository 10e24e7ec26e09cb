package belfry.bellctl.client;

import belfry.common.Failure;
import belfry.common.Programs;
import belfry.common.Text;
import belfry.common.options.Findings;
import belfry.common.paths.Address;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import belfry.v1.Finding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.function.Function;

/** belfry-speaker.service: a soundd that belongs to the machine, and runs as a user of its own. */
public final class SystemSpeaker {
  /** It has no runtime directory, so its sockets are under its home. */
  static final Address.Unix CONTROL =
      new Address.Unix(UserPaths.speakerHome().resolve(".local/state/belfry/run/soundd.control"));

  private static final String UNIT = "belfry-speaker";
  private static final String COMMENT = "    # ";

  /** What systemd says of it. */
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
   * Whether we may control it, as its own account or as root. If root has set HOME to another directory, it means the daemons of that home and not the speaker.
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

  /** What is wrong with a speaker in that state, if anything. */
  public static List<Finding> findings(State state) {
    return switch (state) {
      case UNUSED, RUNNING -> List.of();
      case STOPPED ->
          List.of(Findings.of(UNIT + " is not running", "sudo systemctl start " + UNIT));
      case FAILED -> {
        String said =
            Programs.output("journalctl", "-q", "-b", "-n1", "-ocat", "-u", UNIT, "-t", "soundd")
                .strip();
        yield List.of(
            Findings.of(
                UNIT + " has failed" + (said.isEmpty() ? "" : ": " + said),
                "sudo systemctl restart "
                    + UNIT
                    + COMMENT
                    + "once you have mended what sudo journalctl -u "
                    + UNIT
                    + " names"));
      }
    };
  }

  /** The daemon words a cure for its own account, and a person must run it as root. */
  public static Finding withSudo(Finding finding) {
    String remedy = finding.getRemedy();
    int end = remedy.contains(COMMENT) ? remedy.lastIndexOf(COMMENT) : remedy.length();
    String command = remedy.substring(0, end);
    boolean simple = command.chars().noneMatch(character -> "&|>;".indexOf(character) >= 0);
    return Findings.of(
        finding.getProblem(),
        "sudo " + (simple ? command : "sh -c " + Text.shellWord(command)) + remedy.substring(end));
  }

  /** The speaker cannot read anyone's home, so {@code use} gets a brief copy of the file in /run. */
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
