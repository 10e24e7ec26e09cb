package belfry.agent.rules;

import belfry.agent.capture.Notice;
import belfry.agent.capture.Program;
import belfry.agent.x11.XkbEvent;
import belfry.common.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What {@code $} can stand for, in each kind of event. The short names and most long ones are
 * xkbevd's.
 */
public final class Variables {
  private static final List<String> DETAILS =
      List.of("SKPress", "SKAccept", "SKReject", "SKRelease", "BKAccept", "BKReject", "AXKWarning");

  private final Map<String, String> values = new HashMap<>();

  private Variables() {}

  public static Map<String, String> of(Notice notice) {
    Variables all = new Variables().put(notice.event().header().device(), "D", "device");
    if (notice instanceof Notice.Bell bell) {
      XkbEvent.Bell event = bell.event();
      all.put(event.sound().percent(), "v", "volume")
          .put(event.sound().pitchHertz(), "p", "pitch")
          .put(event.sound().durationMillis(), "d", "duration")
          .put(event.feedbackClass(), "c", "class")
          .put(event.feedbackId(), "i", "id")
          .put("0x" + Integer.toHexString(event.window()), "w", "window")
          .put(bell.name(), "n", "name");
      Program program = bell.program();
      all.put(program.className(), "program")
          .put(program.instance(), "instance")
          .put(program.title(), "title")
          .put(program.host(), "host")
          .put(program.pid(), "pid");
    } else if (notice.event() instanceof XkbEvent.AccessX event) {
      all.put(
              event.detail() < DETAILS.size() ? DETAILS.get(event.detail()) : "ILLEGAL",
              "d",
              "detail")
          .put(event.keycode(), "k", "key", "keycode")
          .put(event.slowKeysDelay(), "s", "skdelay")
          .put(event.debounceDelay(), "b", "bkdelay");
    } else if (notice instanceof Notice.Message message) {
      XkbEvent.Message event = message.event();
      all.put(Text.decode(message.text()), "m", "message")
          .put(event.keycode(), "k", "key", "keycode")
          .put(event.press() ? "press" : "release", "p", "press")
          .put(event.keyEventFollows() ? "event" : "no_event", "e", "event");
    }
    return all.values;
  }

  private Variables put(Object value, String... names) {
    for (String name : names) {
      values.put(name, value.toString());
    }
    return this;
  }
}
