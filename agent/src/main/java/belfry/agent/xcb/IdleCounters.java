package belfry.agent.xcb;

import belfry.common.Text;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;

/**
 * The SYNC extension's counters of the time since the last input. They do not reveal what the input
 * was.
 */
public final class IdleCounters {
  private static final int INITIALIZE = 0;
  private static final int LIST_SYSTEM_COUNTERS = 1;
  private static final int QUERY_COUNTER = 5;

  /** Device 3 is always the core keyboard. */
  private static final String KEYBOARD = "DEVICEIDLETIME 3";

  private final Connection x;
  private final Map<String, Integer> counters = new HashMap<>();
  private int opcode;

  public IdleCounters(Connection x) {
    this.x = x;
  }

  private void findCounters() {
    Connection.Extension sync = x.extension("SYNC");
    opcode = sync == null ? 0 : sync.opcode();
    if (sync != null && x.call(new Request(opcode, INITIALIZE, 2).card8(3).card8(1)) != null) {
      listCounters();
    }
  }

  /** Each entry is an id, a resolution, and then a name with its length, padded to whole words. */
  private void listCounters() {
    Packet list = x.call(new Request(opcode, LIST_SYSTEM_COUNTERS, 1));
    int at = 32;
    for (int i = 0; list != null && i < list.card32(8); i++) {
      int nameLength = list.card16(at + 12);
      counters.put(Text.decode(list.bytes(at + 14, nameLength)), list.card32(at));
      at += 4 * Request.words(14 + nameLength);
    }
  }

  public OptionalLong millisSinceKey() {
    return read(KEYBOARD);
  }

  public OptionalLong millisSinceInput() {
    return read("IDLETIME");
  }

  private OptionalLong read(String name) {
    // A server that was too busy to answer is asked again the next time.
    if (counters.isEmpty()) {
      findCounters();
    }
    Integer counter = counters.get(name);
    Packet reply =
        counter == null ? null : x.call(new Request(opcode, QUERY_COUNTER, 2).card32(counter));
    return reply == null
        ? OptionalLong.empty()
        : OptionalLong.of((long) reply.card32(8) << 32 | Integer.toUnsignedLong(reply.card32(12)));
  }
}
