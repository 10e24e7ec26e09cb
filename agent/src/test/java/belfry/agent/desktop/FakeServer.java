package belfry.agent.desktop;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Threads;
import java.io.EOFException;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** Listens on a Unix socket, and serves each client on a thread of its own. */
public final class FakeServer implements AutoCloseable {
  /** Talks to one client until it hangs up. */
  public interface Conversation {
    void hold(SocketChannel client) throws IOException;
  }

  private final Path path;
  private final ServerSocketChannel listener;
  private final List<SocketChannel> clients = new CopyOnWriteArrayList<>();
  private final Thread accepter;

  public FakeServer(Path path, Conversation conversation) throws IOException {
    this.path = path;
    listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    listener.bind(UnixDomainSocketAddress.of(path));
    accepter = Threads.start("fake server", () -> accept(conversation));
  }

  public static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
  }

  public static ByteBuffer read(SocketChannel client, int count) throws IOException {
    ByteBuffer bytes = buffer(count);
    while (bytes.hasRemaining()) {
      if (client.read(bytes) < 0) {
        throw new EOFException();
      }
    }
    return bytes.flip();
  }

  /** Waits for something that another thread is bound to add. */
  public static <T> T next(BlockingQueue<T> queue) throws InterruptedException {
    return requireNonNull(queue.poll(30, SECONDS), "nothing came");
  }

  @Override
  public void close() throws IOException {
    listener.close();
    Threads.await(accepter);
    Files.deleteIfExists(path);
    for (SocketChannel client : clients) {
      client.close();
    }
  }

  private void accept(Conversation conversation) {
    try {
      while (true) {
        SocketChannel client = listener.accept();
        clients.add(client);
        Threads.start("fake server", () -> serve(client, conversation));
      }
    } catch (IOException closed) {
      // The test has closed the listener.
    }
  }

  private void serve(SocketChannel client, Conversation conversation) {
    try (client) {
      conversation.hold(client);
    } catch (IOException hungUp) {
      clients.remove(client);
    }
  }
}
