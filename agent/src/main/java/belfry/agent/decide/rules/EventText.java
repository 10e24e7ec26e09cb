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

/** An event in full, in the layout that scripts expect of xkbevd's {@code printEvent}. */
public final class EventText {
  private EventText() {}

  public static String of(Event seen) {
    if (seen instanceof Bell bell) {
      Tone tone = bell.tone();
      return heading("XkbBellNotify", bell)
          + "    bell class= "
          + tone.feedbackClass()
          + ", id= "
          + tone.feedbackId()
          + "\n"
          + "    percent= "
          + tone.percent()
          + ", pitch= "
          + tone.pitchHertz()
          + ", duration= "
          + tone.durationMillis()
          + (bell.name().isEmpty()
              ? ", no name\n"
              : "\n    name= \"" + Text.printable(bell.name()) + "\"\n")
          + "    window= 0x"
          + Integer.toHexString(bell.window())
          + (tone.eventOnly() ? ", event_only\n" : ", !event_only\n");
    }
    if (seen instanceof AccessXKey event) {
      List<String> details = AccessXKey.DETAILS;
      return heading("XkbAccessXNotify", event)
          + "    keycode= "
          + event.keycode()
          + ",detail= "
          + (event.detail() < details.size()
              ? details.get(event.detail())
              : "unknown(" + event.detail() + ")")
          + ",slow keys delay= "
          + event.slowKeysDelay()
          + ",debounce delay= "
          + event.debounceDelay()
          + "\n";
    }
    KeyMessage event = (KeyMessage) seen;
    return heading("XkbActionMessage", event)
        + "    message: "
        + HexFormat.ofDelimiter(" ").withPrefix("0x").formatHex(event.bytes().toByteArray())
        + "\n"
        + "    key "
        + event.keycode()
        + ", event: "
        + (event.press() ? "press" : "release")
        + ",  follows: "
        + (event.keyEventFollows() ? "yes" : "no")
        + "\n";
  }

  private static String heading(String type, Event event) {
    Stamp stamp = event.stamp();
    return "\n"
        + type
        + " event, serial "
        + stamp.serial()
        + ", synthetic no, device "
        + stamp.device()
        + ", time "
        + Integer.toUnsignedString(stamp.serverTime())
        + ",\n";
  }
}
