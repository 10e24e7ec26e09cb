package belfry.agent.decide.rules;

import belfry.agent.bell.AccessXKey;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.bell.KeyMessage;
import belfry.agent.bell.Program;
import belfry.agent.bell.Tone;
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

  public static Map<String, String> of(Event seen) {
    Variables all = new Variables().put(seen.stamp().device(), "D", "device");
    if (seen instanceof Bell bell) {
      Tone tone = bell.tone();
      all.put(tone.percent(), "v", "volume")
          .put(tone.pitchHertz(), "p", "pitch")
          .put(tone.durationMillis(), "d", "duration")
          .put(tone.feedbackClass(), "c", "class")
          .put(tone.feedbackId(), "i", "id")
          .put("0x" + Integer.toHexString(bell.window()), "w", "window")
          .put(bell.name(), "n", "name")
          .put(bell.work().command(), "command")
          .put(bell.work().dir(), "dir")
          .put(bell.work().kind().word(), "kind");
      Program program = bell.program();
      all.put(program.className(), "program")
          .put(program.instance(), "instance")
          .put(program.title(), "title")
          .put(program.host(), "host")
          .put(program.pid(), "pid");
    } else if (seen instanceof AccessXKey event) {
      all.put(
              event.detail() < DETAILS.size() ? DETAILS.get(event.detail()) : "ILLEGAL",
              "d",
              "detail")
          .put(event.keycode(), "k", "key", "keycode")
          .put(event.slowKeysDelay(), "s", "skdelay")
          .put(event.debounceDelay(), "b", "bkdelay");
    } else if (seen instanceof KeyMessage event) {
      all.put(Text.decode(event.text()), "m", "message")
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
