package belfry.agent.xcb;

import org.jspecify.annotations.Nullable;

/** Watches core bell requests through DEC-XTRAP, which servers had until X.Org 1.5. */
public final class XtrapTap implements RequestTap {
  public static final String NAME = "DEC-XTRAP";

  private static final int GET_AVAILABLE = 1;
  private static final int CONFIG = 2;
  private static final int START_TRAP = 3;
  private static final int PROTOCOL = 32;
  private static final int TIMESTAMPS_AND_REQUESTS = 1 | 1 << 3;
  private static final int DATA_START = 0;
  private static final int REQUEST_DATUM = 2;

  /**
   * XTrap cuts each datum into several events. The first has the datum's 16-byte header at this
   * offset, and has room for all of a bell request.
   */
  private static final int HEADER = 8;

  private final Connection x;
  private final int eventType;

  private XtrapTap(Connection own, Connection.Extension extension) {
    x = own;
    eventType = extension.firstEvent();
    x.call(new Request(extension.opcode(), GET_AVAILABLE, 2).card16(PROTOCOL));
    // The request says which flags to change, gives their new values, and then has a bit for each
    // major opcode to watch.
    x.tell(
        new Request(extension.opcode(), CONFIG, 14)
            .card8(TIMESTAMPS_AND_REQUESTS)
            .at(8)
            .card8(TIMESTAMPS_AND_REQUESTS)
            .at(12 + BellRequest.CORE_OPCODE / 8)
            .card8(1 << BellRequest.CORE_OPCODE % 8));
    x.tell(new Request(extension.opcode(), START_TRAP, 2));
    new Core(x).sync();
  }

  /** Returns null if the server lacks the extension. */
  public static @Nullable XtrapTap open(Connection control) {
    Connection.Extension extension = control.extension(NAME);
    return extension == null ? null : new XtrapTap(control.another(), extension);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean seesEverything() {
    return false;
  }

  /** XTrap sends each request at once, so it needs no priming. */
  @Override
  public void prime() {}

  @Override
  public int descriptor() {
    return x.descriptor();
  }

  @Override
  public boolean poll(Observer observer) {
    Packet event = x.pollEvent();
    if (event != null
        && event.type() == eventType
        && event.card8(1) == DATA_START
        && event.card8(HEADER + 8) == REQUEST_DATUM) {
      Packet request = event.from(HEADER + 16, false);
      BellRequest bell =
          request.type() == BellRequest.CORE_OPCODE
              ? BellRequest.decode(BellRequest.Kind.CORE, request)
              : null;
      if (bell != null) {
        observer.requested(x.baseOf(event.card16(HEADER + 14)), event.card32(HEADER + 4), bell);
      }
    }
    return event != null;
  }

  @Override
  public void close() {
    x.close();
  }
}
