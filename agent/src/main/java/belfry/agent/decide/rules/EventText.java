package belfry.agent.decide.rules;

import belfry.agent.bell.AccessXKey;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.bell.KeyMessage;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Tone;
import belfry.common.Text;
import java.util.HexFormat;
import java.util.List;

/** Writes out an event in the layout that scripts expect of xkbevd's {@code printEvent}. */
public final class EventText {
  private EventText() {}

  public static String of(Event seen) {
    if (seen instanceof Bell bell) {
      return heading("XkbBellNotify", bell) + body(bell);
    }
    if (seen instanceof AccessXKey key) {
      return heading("XkbAccessXNotify", key) + body(key);
    }
    return heading("XkbActionMessage", seen) + body((KeyMessage) seen);
  }

  private static String heading(String type, Event event) {
    Stamp stamp = event.stamp();
    return "\n%s event, serial %s, synthetic no, device %s, time %s,\n"
        .formatted(
            type, stamp.serial(), stamp.device(), Integer.toUnsignedString(stamp.serverTime()));
  }

  private static String body(Bell bell) {
    Tone tone = bell.tone();
    String name =
        bell.name().isEmpty() ? ", no name" : "\n    name= \"" + Text.printable(bell.name()) + "\"";
    return "    bell class= %s, id= %s\n".formatted(tone.feedbackClass(), tone.feedbackId())
        + "    percent= %s, pitch= %s, duration= %s%s\n"
            .formatted(tone.percent(), tone.pitchHertz(), tone.durationMillis(), name)
        + "    window= 0x%x, %s\n"
            .formatted(bell.window(), tone.eventOnly() ? "event_only" : "!event_only");
  }

  private static String body(AccessXKey key) {
    List<String> details = AccessXKey.DETAILS;
    String detail =
        key.detail() < details.size() ? details.get(key.detail()) : "unknown(" + key.detail() + ")";
    return "    keycode= %s,detail= %s,slow keys delay= %s,debounce delay= %s\n"
        .formatted(key.keycode(), detail, key.slowKeysDelay(), key.debounceDelay());
  }

  private static String body(KeyMessage key) {
    String bytes = HexFormat.ofDelimiter(" ").withPrefix("0x").formatHex(key.bytes().toByteArray());
    return "    message: %s\n    key %s, event: %s,  follows: %s\n"
        .formatted(
            bytes,
            key.keycode(),
            key.press() ? "press" : "release",
            key.keyEventFollows() ? "yes" : "no");
  }
}
