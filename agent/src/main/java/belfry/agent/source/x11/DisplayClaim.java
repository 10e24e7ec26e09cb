package belfry.agent.source.x11;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.agent.xcb.Core;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.v1.Server;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * An agent's claim on its display. The agent owns a selection, so that no second agent can start
 * there. On the selection's window it notes which daemons it uses, for the doctor.
 */
final class DisplayClaim {
  private static final String SELECTION = "_BELFRY_AGENT";
  private static final int MAX_NOTE_BYTES = 8000;

  // Each line of the note is one of these words and then a daemon's address.
  private static final String PLAINTEXT = "plaintext ";
  private static final String TRUSTING = "trusting ";

  final int window;
  private final Core core;

  /** Fails if another agent has the display. */
  DisplayClaim(Core core, String display) {
    this.core = core;
    window = core.createHiddenWindow();
    if (!core.claimSelection(core.atom(SELECTION), window)) {
      throw new Failure("another xbelld is already running on display \"" + display + "\"");
    }
  }

  /** Returns the daemons that a display's agent has noted, or none if it has no agent. */
  static List<Server> readNote(Core core) {
    int owner = owner(core);
    if (owner == Core.NONE) {
      return List.of();
    }
    byte[] note = core.propertyBytes(core.askProperty(owner, core.atom(SELECTION), MAX_NOTE_BYTES));
    return Text.decode(note).lines().map(DisplayClaim::serverOf).toList();
  }

  void leaveNote(List<Server> servers) {
    byte[] note =
        servers.stream()
            .map(DisplayClaim::lineOf)
            .collect(Collectors.joining("\n"))
            .getBytes(UTF_8);
    core.setText(
        window, core.atom(SELECTION), Arrays.copyOf(note, Math.min(note.length, MAX_NOTE_BYTES)));
  }

  /** Returns the window of the agent that has claimed the display, or 0. */
  static int owner(Core core) {
    return core.selectionOwner(core.atom(SELECTION));
  }

  private static String lineOf(Server server) {
    return (server.getPlaintext() ? PLAINTEXT : TRUSTING) + server.getAddress();
  }

  private static Server serverOf(String line) {
    return Server.newBuilder()
        .setAddress(line.substring(line.indexOf(' ') + 1))
        .setPlaintext(line.startsWith(PLAINTEXT))
        .build();
  }
}
