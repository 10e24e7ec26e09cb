package belfry.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.Threads;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Stands before Xvfb as an old server: it hides some extensions, and speaks DEC-XTRAP's wire
 * protocol as X.Org 1.5 did. It takes little-endian clients only.
 */
public final class XtrapProxy implements AutoCloseable {
  private static final int OPCODE = 200;
  private static final int EVENT = 120;
  private static final int QUERY_EXTENSION = 98;
  private static final int BELL = 104;
  private static final byte[] GET_INPUT_FOCUS = {43, 0, 1, 0};
  private static final byte[] NO_OPERATION = {127, 0, 1, 0};

  private final ServerSocket listener =
      Rig.unchecked(() -> new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
  private final List<Link> links = new CopyOnWriteArrayList<>();
  private final Set<String> hidden;

  public XtrapProxy(String display, String... hidden) {
    this.hidden = Set.of(hidden);
    UnixDomainSocketAddress server =
        UnixDomainSocketAddress.of("/tmp/.X11-unix/X" + display.substring(1));
    Threads.start(
        "xtrap",
        () -> {
          try {
            while (true) {
              Link link = new Link(listener.accept(), SocketChannel.open(server));
              links.add(link);
              Threads.start("requests", () -> link.relay(link::requests));
              Threads.start("replies", () -> link.relay(link::replies));
            }
          } catch (IOException e) {
            links.forEach(Link::close);
          }
        });
  }

  public String display() {
    return "127.0.0.1:" + (listener.getLocalPort() - 6000);
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }

  private static ByteBuffer little(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] extend(byte[] head, int more, InputStream in) throws IOException {
    byte[] whole = Arrays.copyOf(head, head.length + more);
    if (in.readNBytes(whole, head.length, more) < more) {
      throw new EOFException();
    }
    return whole;
  }

  private interface Direction {
    void copy() throws IOException;
  }

  private final class Link {
    private final Socket client;
    private final SocketChannel server;
    private final Map<Integer, byte[]> substitutes = new ConcurrentHashMap<>();
    private volatile int clientIndex;
    private volatile boolean wantsBells;
    private volatile boolean wantsTime;
    private volatile boolean trapping;
    private short lastSequence;

    Link(Socket client, SocketChannel server) throws IOException {
      this.client = client;
      this.server = server;
      client.setTcpNoDelay(true);
    }

    void relay(Direction direction) {
      try {
        direction.copy();
      } catch (IOException e) {
        close();
      }
    }

    void close() {
      links.remove(this);
      Rig.unchecked(
          () -> {
            client.close();
            server.close();
            return null;
          });
    }

    void requests() throws IOException {
      InputStream in = client.getInputStream();
      byte[] setup = extend(new byte[0], 12, in);
      server.write(
          little(
              extend(
                  setup,
                  (little(setup).getChar(6) + 3 & ~3) + (little(setup).getChar(8) + 3 & ~3),
                  in)));
      for (int sequence = 1; ; sequence++) {
        byte[] head = extend(new byte[0], 4, in);
        server.write(
            little(
                translate(extend(head, 4 * little(head).getChar(2) - 4, in), sequence & 0xffff)));
      }
    }

    void replies() throws IOException {
      InputStream in = Channels.newInputStream(server);
      byte[] head = extend(new byte[0], 8, in);
      byte[] setup = extend(head, 4 * little(head).getChar(6), in);
      clientIndex = little(setup).getInt(12) / (little(setup).getInt(16) + 1);
      client.getOutputStream().write(setup);
      while (true) {
        byte[] packet = extend(new byte[0], 32, in);
        if (packet[0] == 1 || packet[0] == 35) {
          packet = extend(packet, 4 * little(packet).getInt(4), in);
        }
        byte[] substitute =
            packet[0] == 1 ? substitutes.remove((int) little(packet).getChar(2)) : null;
        synchronized (this) {
          lastSequence = little(packet).getShort(2);
          deliver(substitute == null ? packet : substitute);
        }
      }
    }

    private synchronized void deliver(byte[] packet) throws IOException {
      client.getOutputStream().write(little(packet).putShort(2, lastSequence).array());
    }

    private byte[] translate(byte[] request, int sequence) throws IOException {
      int opcode = Byte.toUnsignedInt(request[0]);
      String asked =
          opcode == QUERY_EXTENSION
              ? new String(request, 8, little(request).getChar(4), UTF_8)
              : "";
      if (asked.equals("DEC-XTRAP") || hidden.contains(asked)) {
        substitutes.put(
            sequence,
            little(new byte[32])
                .put(0, (byte) 1)
                .put(8, (byte) (hidden.contains(asked) ? 0 : 1))
                .put(9, (byte) OPCODE)
                .put(10, (byte) EVENT)
                .array());
      } else if (opcode == OPCODE && request[1] == 1) {
        substitutes.put(
            sequence,
            little(new byte[48])
                .put(0, (byte) 1)
                .putInt(4, 4)
                .putShort(42, little(request).getShort(4))
                .array());
        return GET_INPUT_FOCUS;
      } else if (opcode == OPCODE) {
        if (request[1] == 2 && request.length == 56) {
          BitSet enabled = BitSet.valueOf(new byte[] {(byte) (request[4] & request[8])});
          wantsTime = enabled.get(0);
          wantsBells =
              enabled.get(3) && BitSet.valueOf(Arrays.copyOfRange(request, 12, 44)).get(BELL);
        }
        trapping |= request[1] == 3;
        return NO_OPERATION;
      } else if (opcode == BELL) {
        for (Link link : links) {
          link.trap(clientIndex, request);
        }
      }
      return request;
    }

    /** A header and the request, padded to 48 bytes and cut into two events. */
    private synchronized void trap(int index, byte[] request) throws IOException {
      if (trapping && wantsBells) {
        // Xvfb's time is the same monotonic clock, a tick behind at most.
        int time = wantsTime ? (int) NANOSECONDS.toMillis(System.nanoTime()) - 5 : 0;
        byte[] datum =
            little(new byte[48])
                .putInt(20)
                .putInt(time)
                .put((byte) 2)
                .putShort(14, (short) index)
                .put(16, request)
                .array();
        for (int part = 0; part < 2; part++) {
          deliver(
              little(new byte[32])
                  .put((byte) EVENT)
                  .put((byte) (2 * part))
                  .putInt(4, part)
                  .put(8, datum, 24 * part, 24)
                  .array());
        }
      }
    }
  }
}
