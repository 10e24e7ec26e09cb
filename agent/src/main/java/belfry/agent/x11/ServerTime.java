package belfry.agent.x11;

import java.util.OptionalInt;

/** Reads the server's clock, on a connection of its own so that no other event is in the way. */
public final class ServerTime implements AutoCloseable {
  private static final int CHANGE_WINDOW_ATTRIBUTES = 2;
  private static final int CHANGE_PROPERTY = 18;
  private static final int EVENT_MASK = 0x800;
  private static final int PROPERTY_CHANGES = 0x400000;
  private static final int PROPERTY_NOTIFY = 28;
  private static final int STRING = 31;

  private final Connection x;
  private final Core core;
  private final int window;

  public ServerTime(Connection own) {
    x = own;
    core = new Core(x);
    window = core.createHiddenWindow();
    x.tell(
        new Request(CHANGE_WINDOW_ATTRIBUTES, 0, 4)
            .card32(window)
            .card32(EVENT_MASK)
            .card32(PROPERTY_CHANGES));
  }

  /** The time in milliseconds, or nothing if the server does not answer soon. */
  public OptionalInt read() {
    x.setPatience(500);
    x.tell(
        new Request(CHANGE_PROPERTY, 0, 6)
            .card32(window)
            .card32(Core.WM_NAME)
            .card32(STRING)
            .card8(8));
    core.sync();
    OptionalInt time = OptionalInt.empty();
    for (Packet event = x.pollEvent(); event != null; event = x.pollEvent()) {
      time = event.type() == PROPERTY_NOTIFY ? OptionalInt.of(event.card32(12)) : time;
    }
    return time;
  }

  @Override
  public void close() {
    x.close();
  }
}
