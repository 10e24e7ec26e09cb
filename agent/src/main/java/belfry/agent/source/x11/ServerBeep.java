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
 * Turns the server's own beep off while we play bells, and has the server restore it however we
 * end. This is done for each keyboard, because a key press copies its keyboard's setting to the
 * core keyboard.
 *
 * <p>A VNC viewer rings when the server beeps, yet the beep stays off there too. Left on, it would
 * ring the viewer once for each keyboard, ignore the rules and the mute, and never ring for a
 * script. So we ring the viewer ourselves, with a forced bell on one keyboard.
 */
final class ServerBeep {
  /** The name of the bells that we ring for a viewer, by which we know to ignore them. */
  static final String OWN_BELL = "BelfryViewer";

  private final Xkb xkb;
  private final @Nullable Xinput xinput;

  /**
   * Whether each keyboard's beep was on when we found it. The core keyboard comes first, because
   * setting it sets the others.
   */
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
   * Makes the server beep exactly once. The core keyboard would beep once for itself and once for
   * each other keyboard, so we ring the first of the others if there is one.
   */
  void beepOnce(int nameAtom) {
    List<Integer> keyboards = List.copyOf(found.keySet());
    if (!keyboards.isEmpty()) {
      xkb.forceBell(keyboards.get(keyboards.size() > 1 ? 1 : 0), nameAtom);
    }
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
        // A keyboard that is plugged in later gets the setting that the core keyboard had at
        // first.
        found.putIfAbsent(keyboard.id(), core == null ? keyboard.audibleBell() : core);
        xkb.resetAudibleBellAtExit(keyboard.id(), requireNonNull(found.get(keyboard.id())));
      }
    }
  }

  private void apply() {
    found.forEach((device, audible) -> xkb.setAudibleBell(device, audible && !silenced));
  }
}
