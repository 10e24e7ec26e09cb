package belfry.agent.bell;

import belfry.common.bell.Kind;
import java.util.OptionalInt;

/**
 * The command that a bell is about. Anything unknown is empty.
 *
 * @param command its name, and never its arguments
 * @param dir its working directory
 * @param seconds how long it ran, if it has ended
 */
public record Job(
    String command, Kind kind, String dir, OptionalInt seconds, OptionalInt exitStatus) {
  public static final Job NONE = new Job("", Kind.NONE, "");

  public Job(String command, Kind kind, String dir) {
    this(command, kind, dir, OptionalInt.empty(), OptionalInt.empty());
  }

  public Job named(String newCommand, String newDir) {
    return new Job(newCommand, kind, newDir, seconds, exitStatus);
  }
}
