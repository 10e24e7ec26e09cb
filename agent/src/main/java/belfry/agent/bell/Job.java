package belfry.agent.bell;

import belfry.common.bell.Kind;

/**
 * The command that a bell is about. Anything unknown is empty.
 *
 * @param command its name, and never its arguments
 * @param dir its working directory
 */
public record Job(String command, Kind kind, String dir) {
  public static final Job NONE = new Job("", Kind.NONE, "");
}
