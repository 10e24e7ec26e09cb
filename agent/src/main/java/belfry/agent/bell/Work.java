package belfry.agent.bell;

import belfry.common.bell.Kind;
import java.util.OptionalInt;

/**
 * The command that a bell is about. Anything unknown is empty.
 *
 * @param command its name, and never its arguments
 * @param dir its working directory
 * @param project the name of the working tree that {@code dir} is in
 * @param seconds how long it ran, if it has ended
 */
public record Work(
    String command,
    Kind kind,
    String dir,
    String project,
    OptionalInt seconds,
    OptionalInt exitStatus) {
  public static final Work NONE = new Work("", Kind.NONE, "");

  public Work(String command, Kind kind, String dir) {
    this(command, kind, dir, OptionalInt.empty(), OptionalInt.empty());
  }

  public Work(String command, Kind kind, String dir, OptionalInt seconds, OptionalInt exitStatus) {
    this(command, kind, dir, "", seconds, exitStatus);
  }

  /** Changes the command and the directory. A new directory clears the project. */
  public Work named(String newCommand, String newDir) {
    return new Work(
        newCommand, kind, newDir, newDir.equals(dir) ? project : "", seconds, exitStatus);
  }

  public Work inProject(String newProject) {
    return new Work(command, kind, dir, newProject, seconds, exitStatus);
  }
}
