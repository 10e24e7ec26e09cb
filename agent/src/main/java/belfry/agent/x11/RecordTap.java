package belfry.agent.x11;

import java.util.Observer;
import org.jspecify.annotations.Nullable;

/** Bell requests by the RECORD extension. */
public final class RecordTap implements RequestTap {
  public static final String NAME = "RECORD";

  private static final int QUERY_VERSION = 0;
  private static final int CREATE_CONTEXT = 1;
  private static final int ENABLE_CONTEXT = 5;
  private static final int ALL_CLIENTS = 3;
  private static final int WITH_TIME = 2;
  private static final int RANGE_BYTES = 24;
  private static final int FROM_CLIENT = 1;
  private static final int CLIENT_STARTED = 2;
  private static final int CLIENT_DIED = 3;

  /** Once it is recording, this connection can do nothing else. */
  private final Connection data;

  private final int xkbOpcode;
  private final long recording;

  private RecordTap(Connection control, int opcode, @Nullable Xkb xkb) {
    xkbOpcode = xkb == null ? 0 : xkb.opcode;
    int context = control.newId();
    control.call(new Request(opcode, QUERY_VERSION, 2).card16(1).card16(13));
    Request create =
        new Request(opcode, CREATE_CONTEXT, 6 + RANGE_BYTES / 4)
            .card32(context)
            .card8(WITH_TIME)
            .at(12)
            .card32(1)
            .card32(1)
            .card32(ALL_CLIENTS);
    create
        .card8(BellRequest.CORE_OPCODE)
        .card8(BellRequest.CORE_OPCODE)
        .at(28)
        .card8(xkbOpcode)
        .card8(xkbOpcode)
        .card16(Xkb.BELL)
        .card16(Xkb.BELL);
    control.tell(create.at(46).card8(1).card8(1));
    new Core(control).sync();
    data = control.another();
    recording = data.ask(new Request(opcode, ENABLE_CONTEXT, 2).card32(context));
  }

  /** Null if the server lacks RECORD or will not let us use it. */
  public static @Nullable RecordTap open(Connection control, @Nullable Xkb xkb) {
    Connection.Extension extension = control.extension(NAME);
    if (extension == null) {
      return null;
    }
    RecordTap tap = new RecordTap(control, extension.opcode(), xkb);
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

  @Override
  public void close() {
    data.close();
  }

  /** Each request follows its time, and is in its own client's byte order and of any length. */
  private void readRequests(Packet reply, Observer observer) {
    for (int offset = 32; offset + 8 <= reply.size(); ) {
      Packet request = reply.from(offset + 4, reply.card8(9) != 0);
      int bytes = 4 * request.card16(2);
      if (bytes == 0 || bytes > request.size()) {
        return;
      }
      BellRequest bell =
          BellRequest.decode(
              request.type() == xkbOpcode ? BellRequest.Kind.XKB : BellRequest.Kind.CORE, request);
      if (bell != null) {
        observer.requested(reply.card32(12), reply.card32(offset), bell);
      }
      offset += 4 + bytes;
    }
  }
}
