package belfry.agent.rules;

import belfry.agent.capture.Notice;
import belfry.agent.x11.XkbEvent;
import belfry.common.Text;
import java.util.HexFormat;
import java.util.List;

/** An event in full, in the layout that scripts expect of xkbevd's {@code printEvent}. */
public final class EventText {
  private EventText() {}

  public static String of(Notice notice) {
    if (notice instanceof Notice.Bell bell) {
      XkbEvent.Bell event = bell.event();
      return heading("XkbBellNotify", event)
          + "    bell class= "
          + event.feedbackClass()
          + ", id= "
          + event.feedbackId()
          + "\n"
          + "    percent= "
          + event.sound().percent()
          + ", pitch= "
          + event.sound().pitchHertz()
          + ", duration= "
          + event.sound().durationMillis()
          + (bell.name().isEmpty()
              ? ", no name\n"
              : "\n    name= \"" + Text.printable(bell.name()) + "\"\n")
          + "    window= 0x"
          + Integer.toHexString(event.window())
          + (event.eventOnly() ? ", event_only\n" : ", !event_only\n");
    }
    if (notice.event() instanceof XkbEvent.AccessX event) {
      List<String> details = XkbEvent.AccessX.DETAILS;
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
    XkbEvent.Message event = ((Notice.Message) notice).event();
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

  private static String heading(String type, XkbEvent event) {
    XkbEvent.Header header = event.header();
    return "\n"
        + type
        + " event, serial "
        + header.serial()
        + ", synthetic no, device "
        + header.device()
        + ", time "
        + Integer.toUnsignedString(header.time())
        + ",\n";
  }
}
