package belfry.agent.xcb;

import java.util.OptionalInt;

/** Reads the server's clock, on a connection of its own so that no other event is in the way. */
public final class ServerTime {

  private final Connection x;
  private final Core core;
  private final int window;

  public ServerTime(Connection own) {
    x = own;
    core = new Core(x);
    window = core.createHiddenWindow();
    core.selectEvents(window, Core.PROPERTY_EVENTS);
  }

  /** Returns the time in milliseconds, or nothing if the server does not answer soon. */
  public OptionalInt read() {
    x.setTimeout(500);
    // X has no request for the time, but the event for a changed property carries it.
    core.setClass(window, "", "");
    core.sync();
    OptionalInt time = OptionalInt.empty();
    for (Packet event = x.pollEvent(); event != null; event = x.pollEvent()) {
      time = event.type() == Core.PROPERTY_NOTIFY ? OptionalInt.of(event.card32(12)) : time;
    }
    return time;
  }
}
