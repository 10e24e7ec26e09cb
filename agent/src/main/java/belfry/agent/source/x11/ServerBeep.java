package belfry.agent.source.x11;

import static java.util.Objects.requireNonNull;

import belfry.agent.xcb.Packet;
import belfry.agent.xcb.Xinput;
import belfry.agent.xcb.Xkb;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns the server's own beep off while we play, and has the server put it back as it was found
 * however we end. That must be asked for each keyboard: a key press copies its keyboard's setting
 * to the core keyboard.
 */
final class ServerBeep {
  private final Xkb xkb;
  private final @Nullable Xinput xinput;

  /** The core keyboard first, since setting it sets the others. */
  private final Map<Integer, Boolean> found = new LinkedHashMap<>();

  private boolean silenced;

  ServerBeep(Xkb xkb, @Nullable Xinput xinput) {
    this.xkb = xkb;
    this.xinput = xinput;
    if (xinput != null) {
      xinput.watchDevices();
    }
    adoptKeyboards();
  }

  void setSilenced(boolean silence) {
    if (silence != silenced) {
      silenced = silence;
      apply();
    }
  }

  /**
   * The core keyboard would beep once for itself and once for each of the others, so the first of
   * those is rung, if there is one.
   */
  void beepOnce(int nameAtom) {
    found.keySet().stream()
        .limit(2)
        .reduce((core, other) -> other)
        .ifPresent(device -> xkb.forceBell(device, nameAtom));
  }

  void offer(Packet event) {
    if (xinput != null && xinput.isDeviceChange(event)) {
      adoptKeyboards();
      apply();
    }
  }

  private void adoptKeyboards() {
    List<Integer> devices = new ArrayList<>(List.of(Xkb.CORE_KEYBOARD));
    devices.addAll(xinput == null ? List.of() : xinput.devices());
    Boolean core = found.isEmpty() ? null : found.values().iterator().next();
    for (int device : devices) {
      Xkb.Keyboard keyboard = xkb.keyboard(device);
      if (keyboard != null) {
        // A keyboard plugged in later is left as the core keyboard was found.
        found.putIfAbsent(keyboard.id(), core == null ? keyboard.audibleBell() : core);
        xkb.resetAudibleBellAtExit(keyboard.id(), requireNonNull(found.get(keyboard.id())));
      }
    }
  }

  private void apply() {
    found.forEach((device, audible) -> xkb.setAudibleBell(device, audible && !silenced));
  }
}
