package belfry.agent.desktop.sway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import belfry.agent.desktop.FakeServer;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A sway that has the windows which a test gives it, and notes what it is asked. */
public final class FakeSway implements AutoCloseable {
  private static final int PING = 7;
  private static final int WINDOW_EVENT = 0x80000003;

  /** Each command that sway was asked to run. */
  public final List<String> commands = new CopyOnWriteArrayList<>();

  /** Gets "subscribed" and "unsubscribed" as listeners for events come and go. */
  final BlockingQueue<String> subscriptions = new LinkedBlockingQueue<>();

  final AtomicInteger treesAskedFor = new AtomicInteger();
  private final FakeServer server;
  private volatile String tree = "{}";
  private volatile boolean hung;
  private volatile SocketChannel subscriber;

  public FakeSway(Path socket) throws IOException {
    server = new FakeServer(socket, this::serve);
    // The product waits only 0.2 s, which a first answer on a busy machine could exceed.
    try (SocketChannel first = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
      send(first, PING, "");
      FakeServer.read(first, 16);
    }
  }

  /** Returns a window's node. Each of {@code flags} is a key that is true, such as "focused". */
  public static String window(int container, int pid, String... flags) {
    String set = Stream.of(flags).map(flag -> ",\"" + flag + "\":true").collect(joining());
    return "{\"id\":%s,\"pid\":%s,\"app_id\":\"foot\",\"name\":\"title %s\",\"window\":null%s}"
        .formatted(container, pid, container, set);
  }

  /** Returns the node of a window of Xwayland. */
  public static String xWindow(int container, int pid, int xId) {
    return "{\"id\":%s,\"pid\":%s,\"app_id\":null,\"window\":%s}".formatted(container, pid, xId);
  }

  public void show(String... windows) {
    answerWith("{\"id\":1,\"nodes\":[" + String.join(",", windows) + "]}");
  }

  void answerWith(String text) {
    tree = text;
  }

  void setHung(boolean isHung) {
    hung = isHung;
  }

  void announce(String change, String window) throws IOException {
    sendEvent("{\"change\":\"" + change + "\",\"container\":" + window + "}");
  }

  void sendEvent(String text) throws IOException {
    send(subscriber, WINDOW_EVENT, text);
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  private void serve(SocketChannel client) throws IOException {
    boolean subscribed = false;
    try {
      while (true) {
        ByteBuffer header = FakeServer.read(client, 14);
        String payload = UTF_8.decode(FakeServer.read(client, header.getInt(6))).toString();
        int type = header.getInt(10);
        if (type == SwayIpc.GET_TREE) {
          treesAskedFor.incrementAndGet();
        } else if (type == SwayIpc.COMMAND) {
          commands.add(payload);
        } else if (type == SwayIpc.SUBSCRIBE && payload.equals("[\"window\"]")) {
          subscribed = true;
          subscriber = client;
          subscriptions.add("subscribed");
        }
        if (!hung) {
          send(client, type, type == SwayIpc.GET_TREE ? tree : "{}");
        }
      }
    } finally {
      if (subscribed) {
        subscriptions.add("unsubscribed");
      }
    }
  }

  private static void send(SocketChannel to, int type, String payload) throws IOException {
    byte[] bytes = payload.getBytes(UTF_8);
    ByteBuffer message = FakeServer.buffer(14 + bytes.length).put("i3-ipc".getBytes(UTF_8));
    to.write(message.putInt(bytes.length).putInt(type).put(bytes).flip());
  }
}
