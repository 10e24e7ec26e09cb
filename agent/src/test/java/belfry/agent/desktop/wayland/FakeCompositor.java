package belfry.agent.desktop.wayland;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.agent.desktop.FakeServer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A compositor that offers some interfaces, and notes the requests that it gets. */
final class FakeCompositor implements AutoCloseable {
  static final String SEAT = "wl_seat 7";
  static final String IDLE = "ext_idle_notifier_v1 1";
  static final String INPUT_IDLE = "ext_idle_notifier_v1 2";
  static final String KDE_IDLE = "org_kde_kwin_idle 1";

  /** The id of the first object that a client makes to report pauses. */
  static final int FIRST_WATCH = 6;

  private static final int DISPLAY = 1;
  private static final int REGISTRY = 2;

  private final BlockingQueue<String> bindings = new LinkedBlockingQueue<>();
  private final BlockingQueue<List<Integer>> requests = new LinkedBlockingQueue<>();
  private final List<String> globals;
  private final FakeServer server;
  private volatile SocketChannel client;

  /** Each global is an interface's name and version. They are numbered from 1. */
  FakeCompositor(Path socket, String... globals) throws IOException {
    this.globals = List.of(globals);
    server = new FakeServer(socket, this::serve);
  }

  /** Returns the next binding: the global's number, its name and version, and the new object. */
  String nextBinding() throws InterruptedException {
    return FakeServer.next(bindings);
  }

  /** Returns the next of the other requests: its object, its opcode and its arguments. */
  List<Integer> nextRequest() throws InterruptedException {
    return FakeServer.next(requests);
  }

  void beginPause(int watch) throws IOException {
    send(event(watch, 0, 0));
  }

  void endPause(int watch) throws IOException {
    send(event(watch, 1, 0));
  }

  /** Returns an event's bytes. The caller may fill in the arguments, which begin at 8. */
  static ByteBuffer event(int object, int opcode, int argumentBytes) {
    int size = 8 + argumentBytes;
    return FakeServer.buffer(size).putInt(0, object).putInt(4, size << 16 | opcode);
  }

  void send(ByteBuffer bytes) throws IOException {
    client.write(bytes);
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  private void serve(SocketChannel newClient) throws IOException {
    client = newClient;
    while (true) {
      ByteBuffer header = FakeServer.read(newClient, 8);
      int object = header.getInt();
      int opcode = header.getInt(4) & 0xffff;
      ByteBuffer arguments = FakeServer.read(newClient, (header.getInt(4) >>> 16) - 8);
      if (object == DISPLAY && opcode == 1) {
        listGlobals(arguments.getInt());
      } else if (object == DISPLAY) {
        send(event(arguments.getInt(), 0, 4));
      } else if (object == REGISTRY) {
        noteBinding(arguments);
      } else {
        List<Integer> request = new ArrayList<>(List.of(object, opcode));
        while (arguments.hasRemaining()) {
          request.add(arguments.getInt());
        }
        requests.add(request);
      }
    }
  }

  private void listGlobals(int registry) throws IOException {
    for (int i = 0; i < globals.size(); i++) {
      String[] words = globals.get(i).split(" ", -1);
      byte[] name = (words[0] + "\0").getBytes(UTF_8);
      int padded = (name.length + 3) / 4 * 4;
      ByteBuffer global = event(registry, 0, 12 + padded).putInt(8, i + 1);
      global.putInt(12, name.length).put(16, name).putInt(16 + padded, Integer.parseInt(words[1]));
      send(global);
    }
  }

  private void noteBinding(ByteBuffer arguments) {
    int length = arguments.getInt(4);
    String name = new String(arguments.array(), 8, length - 1, UTF_8);
    int after = 8 + (length + 3) / 4 * 4;
    bindings.add(
        "%s %s %s as %s"
            .formatted(
                arguments.getInt(0), name, arguments.getInt(after), arguments.getInt(after + 4)));
  }
}
