package belfry.common.esound;

import belfry.common.paths.Address;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.SocketAddress;
import java.net.SocketTimeoutException;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;

/** A stream socket on which nothing waits for longer than a bell stays fresh. */
public final class TimedSocket implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 900;

  private final SocketChannel channel;
  private final Selector selector;

  public static SocketAddress resolve(Address address) throws UnknownHostException {
    return address instanceof Address.Unix unix
        ? UnixDomainSocketAddress.of(unix.path())
        : ((Address.Tcp) address).resolve();
  }

  public TimedSocket(Address address) throws IOException {
    SocketAddress target = resolve(address);
    channel =
        address instanceof Address.Unix
            ? SocketChannel.open(StandardProtocolFamily.UNIX)
            : SocketChannel.open();
    selector = Selector.open();
    try {
      channel.configureBlocking(false);
      if (address instanceof Address.Tcp) {
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
      }
      if (!channel.connect(target)) {
        await(SelectionKey.OP_CONNECT);
        channel.finishConnect();
      }
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  public void write(ByteBuffer bytes) throws IOException {
    for (channel.write(bytes); bytes.hasRemaining(); channel.write(bytes)) {
      await(SelectionKey.OP_WRITE);
    }
  }

  /** Fills the buffer; returns false if the other end closed first. */
  public boolean read(ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      await(SelectionKey.OP_READ);
      if (channel.read(bytes) < 0) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void close() {
    try (selector) {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void await(int operation) throws IOException {
    channel.register(selector, operation);
    if (selector.select(key -> {}, TIMEOUT_MILLIS) == 0) {
      throw new SocketTimeoutException("no answer");
    }
  }
}
