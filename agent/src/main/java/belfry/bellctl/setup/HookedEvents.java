package belfry.bellctl.setup;

import java.util.List;

/** The events that a coding agent must tell belfry-ring of, by the table that both of us read. */
final class HookedEvents {
  private HookedEvents() {}

  /** Each is NAME, or NAME:MATCHER where only one tool is hooked. */
  static List<String> of(String codingAgent) {
    return CodingAgentHooks.resource("events.txt")
        .lines()
        .map(line -> line.split(" +", -1))
        .filter(row -> row[0].equals(codingAgent) && Character.isUpperCase(row[1].charAt(0)))
        .map(row -> row[1].startsWith("PreToolUse:") ? row[1] : row[1].split(":", 2)[0])
        .distinct()
        .toList();
  }
}
