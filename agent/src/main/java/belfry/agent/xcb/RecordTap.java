package belfry.agent.xcb;

import belfry.common.posix.Poller;
import org.jspecify.annotations.Nullable;

/**
 * Watches bell requests through the RECORD extension.
 *
 * <p>The server holds what it records until it next writes to any client, which on an idle display
 * can take seconds. So a bell that raises no event would sit in its buffer. That is true of forced
 * bells, of device bells, and of every bell where there is no XKB.
 *
 * <p>But the server also sends what it holds when it records a different client's request. So we
 * leave a no-op of our own in its buffer. A bell pushes that out, we wake and send another, and
 * that pushes out the bell. This needs no polling, and costs nothing on an idle display.
 */
public final class RecordTap implements RequestTap {
  public static final String NAME = "RECORD";

  private static final int QUERY_VERSION = 0;
  private static final int CREATE_CONTEXT = 1;
  private static final int REGISTER_CLIENTS = 2;
  private static final int ENABLE_CONTEXT = 5;
  private static final int NO_OPERATION = 127;
  private static final int ALL_CLIENTS = 3;
  private static final int WITH_TIME = 2;
  private static final int RANGE_WORDS = 6;
  private static final int FROM_CLIENT = 1;
  private static final int CLIENT_STARTED = 2;
  private static final int CLIENT_DIED = 3;

  private final Connection control;

  /** Once it is recording, this connection can do nothing else. */
  private final Connection data;

  private final RecordGuard guard;
  private final int xkbOpcode;
  private final int xinputOpcode;
  private final long recording;

  private RecordTap(Connection control, int opcode, @Nullable Xkb xkb, @Nullable Xinput xinput) {
    this.control = control;
    xkbOpcode = xkb == null ? 0 : xkb.opcode;
    xinputOpcode = xinput == null ? 0 : xinput.opcode;
    int context = control.newId();
    control.call(new Request(opcode, QUERY_VERSION, 2).card16(1).card16(13));
    control.tell(
        registration(opcode, CREATE_CONTEXT, context, ALL_CLIENTS, BellRequest.CORE_OPCODE));
    // RECORD names a client by any of its resources, so the context's id stands for our own.
    control.tell(registration(opcode, REGISTER_CLIENTS, context, context, NO_OPERATION));
    new Core(control).sync();
    guard = new RecordGuard(control);
    data = control.another();
    Xkb.declineMappingEvents(data);
    recording = data.ask(new Request(opcode, ENABLE_CONTEXT, 2).card32(context));
  }

  /** Returns null if the server lacks RECORD or will not let us use it. */
  public static @Nullable RecordTap open(
      Connection control, @Nullable Xkb xkb, @Nullable Xinput xinput) {
    Connection.Extension extension = control.extension(NAME);
    if (extension == null) {
      return null;
    }
    RecordTap tap = new RecordTap(control, extension.opcode(), xkb, xinput);
    tap.data.setTimeout(5000);
    if (tap.data.reply(tap.recording) == null) {
      tap.close();
      return null;
    }
    return tap;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean seesEverything() {
    return true;
  }

  @Override
  public void prime() {
    control.tell(new Request(NO_OPERATION, 0, 1));
  }

  @Override
  public int descriptor() {
    return data.descriptor();
  }

  @Override
  public boolean poll(Observer observer) {
    Packet reply = data.pollReply(recording);
    if (reply != null) {
      switch (reply.card8(1)) {
        case FROM_CLIENT -> readRequests(reply, observer);
        case CLIENT_STARTED -> observer.arrived(reply.card32(12));
        case CLIENT_DIED -> observer.left(reply.card32(12));
        default -> {}
      }
    }
    return reply != null;
  }

  /**
   * Moves what has arrived into libxcb's queue. {@link RecordGuard} does not work where buffers are
   * large, as over TCP, so we must never fall behind.
   */
  @Override
  public void setAside() {
    while (Poller.awaitReadable(data.descriptor(), 0)) {
      // While it looks for an event, libxcb queues the replies that it reads.
      data.pollEvent();
      if (data.isLost()) {
        return;
      }
    }
  }

  @Override
  public void close() {
    data.close();
    guard.close();
  }

  /**
   * Registers two ranges. The first has one core request, XKB's bell, and clients that come and go.
   * The second has XInput's bell.
   */
  private Request registration(int opcode, int minor, int context, int clients, int coreRequest) {
    return new Request(opcode, minor, 6 + 2 * RANGE_WORDS)
        .card32(context)
        .card8(WITH_TIME)
        .at(12)
        .card32(1)
        .card32(2)
        .card32(clients)
        .card8(coreRequest)
        .card8(coreRequest)
        .at(28)
        .card8(xkbOpcode)
        .card8(xkbOpcode)
        .card16(Xkb.BELL)
        .card16(Xkb.BELL)
        .at(46)
        .card8(1)
        .card8(1)
        .at(52)
        .card8(xinputOpcode)
        .card8(xinputOpcode)
        .card16(Xinput.DEVICE_BELL)
        .card16(Xinput.DEVICE_BELL);
  }

  /**
   * A reply holds several requests, each after its timestamp. A request is in its own client's byte
   * order, and may have any length.
   */
  private void readRequests(Packet reply, Observer observer) {
    for (int offset = 32; offset + 8 <= reply.size(); ) {
      Packet request = reply.from(offset + 4, reply.card8(9) != 0);
      int bytes = 4 * request.card16(2);
      if (bytes == 0 || bytes > request.size()) {
        return;
      }
      int type = request.type();
      if (type == NO_OPERATION) {
        observer.needsPriming();
      } else {
        BellRequest bell = BellRequest.decode(kindOf(type), request);
        if (bell != null) {
          observer.requested(reply.card32(12), reply.card32(offset), bell);
        }
      }
      offset += 4 + bytes;
    }
  }

  private BellRequest.Kind kindOf(int opcode) {
    if (opcode == xkbOpcode) {
      return BellRequest.Kind.XKB;
    }
    return opcode == xinputOpcode ? BellRequest.Kind.XINPUT : BellRequest.Kind.CORE;
  }
}
