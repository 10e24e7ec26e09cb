package belfry.agent.source.x11;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.agent.xcb.Core;
import belfry.common.Failure;
import belfry.common.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** An agent's hold on its display, and the note that it leaves there for the doctor. */
final class DisplayClaim {
  private static final String SELECTION = "_BELFRY_AGENT";
  private static final int MAX_NOTE_BYTES = 8000;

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

  /** The note of the agent on a display, or nothing if there is no agent. */
  static Optional<List<String>> read(Core core) {
    int selection = core.atom(SELECTION);
    int owner = core.selectionOwner(selection);
    return owner == Core.NONE
        ? Optional.empty()
        : Optional.of(
            Text.decode(core.propertyBytes(core.askProperty(owner, selection, MAX_NOTE_BYTES)))
                .lines()
                .toList());
  }

  void leaveNote(List<String> lines) {
    byte[] note = String.join("\n", lines).getBytes(UTF_8);
    core.setText(
        window, core.atom(SELECTION), Arrays.copyOf(note, Math.min(note.length, MAX_NOTE_BYTES)));
  }

  /** The window of the agent that has the display, or none. */
  static int owner(Core core) {
    return core.selectionOwner(core.atom(SELECTION));
  }
}
