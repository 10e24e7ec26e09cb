package belfry.soundd.esd;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.Failure;
import belfry.common.Threads;
import belfry.common.TokenBucket;
import belfry.common.bell.AgentName;
import belfry.common.bell.BellLog;
import belfry.common.esound.Esound;
import belfry.common.esound.TimedSocket;
import belfry.common.paths.Address;
import belfry.common.rpc.transport.GrpcListener;
import belfry.common.rpc.transport.Transport;
import belfry.soundd.admit.BellPlayer;
import belfry.soundd.admit.Caller;
import belfry.soundd.mix.Track;
import belfry.soundd.mix.Voice;
import belfry.v1.BellEvent;
import java.io.IOException;
import java.net.ProtocolException;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.Channels;
import java.nio.channels.NetworkChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Accepts EsounD clients that hold the owner's cookie.
 *
 * <p>The listener and each client keep a thread, because they are blocking readers. EsounD's
 * requests have no lengths and can only be parsed as they are read, and a stream is held to real
 * time by not reading it.
 */
public final class EsdServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EsdServer.class);
  private static final int MAX_CLIENTS = 128;
  private static final int GREETING_MILLIS = 3000;
  private static final int COMPLAINT_MILLIS = 1000;

  /**
   * The receive buffer is small. Some clients send as fast as we read, so whatever the kernel holds
   * adds to their delay.
   */
  private static final int RECEIVE_BYTES = 16_384;

  private final Address address;
  private final ServerSocketChannel socket;
  private final byte[] cookie;
  private final EsdSounds sounds;
  private final Semaphore room = new Semaphore(MAX_CLIENTS);

  /** It belongs to the network thread. */
  private final TokenBucket complaints = new TokenBucket(1, COMPLAINT_MILLIS, System.nanoTime());

  public EsdServer(Address address, BellPlayer player, BellLog log) {
    this.address = address;
    Caller caller = Caller.inProcess(AgentName.Source.UNPAIRED, "esound", System.nanoTime());
    sounds = new EsdSounds(new BellMix(player, log, caller));
    try {
      cookie = Esound.cookie();
      SocketAddress local = TimedSocket.resolve(address);
      if (address instanceof Address.Unix unix) {
        GrpcListener.clearStaleSocket(unix);
      }
      socket =
          address instanceof Address.Unix
              ? ServerSocketChannel.open(StandardProtocolFamily.UNIX)
              : ServerSocketChannel.open();
      socket.setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BYTES).bind(local);
      if (!Transport.isLocal(local)) {
        LOG.warn("EsounD on {} sends its cookie and its sound in plain text", address);
      }
    } catch (IOException e) {
      throw Failure.of("cannot serve EsounD on " + address, e);
    }
    Threads.start("esd", this::accept);
  }

  @Override
  public void close() {
    hangUp(socket);
    if (address instanceof Address.Unix unix) {
      unix.path().toFile().delete();
    }
  }

  private void accept() {
    while (socket.isOpen()) {
      try {
        SocketChannel client = socket.accept();
        if (room.tryAcquire()) {
          Threads.start("esd", () -> converse(client));
        } else {
          complain("the limit is " + MAX_CLIENTS + " clients");
          hangUp(client);
        }
      } catch (IOException e) {
        // The socket was closed, or the process is out of descriptors for the moment.
        LockSupport.parkNanos(MILLISECONDS.toNanos(100));
      }
    }
  }

  private void converse(SocketChannel client) {
    Runnable cancelTimeout = Transport.NETWORK.after(GREETING_MILLIS, () -> hangUp(client));
    try {
      if (address instanceof Address.Tcp) {
        client
            .setOption(StandardSocketOptions.TCP_NODELAY, true)
            .setOption(StandardSocketOptions.SO_KEEPALIVE, true);
      }
      EsdSession session =
          new EsdSession(
              new EsdWire(Channels.newInputStream(client), Channels.newOutputStream(client)),
              sounds,
              cookie,
              LockSupport::parkNanos);
      session.authenticate();
      cancelTimeout.run();
      session.serve();
    } catch (IOException e) {
      // Any exception but a ProtocolException only means that the client left.
      if (e instanceof ProtocolException) {
        complain(Failure.reason(e));
      }
    } finally {
      cancelTimeout.run();
      hangUp(client);
      room.release();
    }
  }

  /** Logs a refusal, but at most once a second, so that a stranger cannot fill the log. */
  private void complain(String reason) {
    Transport.NETWORK.execute(
        () -> {
          if (complaints.take(System.nanoTime())) {
            LOG.warn("refused an EsounD client: {}", reason);
          }
        });
  }

  /** Plays each EsounD sound as a bell, so that it meets the same limits and is in the history. */
  private record BellMix(BellPlayer player, BellLog log, Caller caller) implements EsdSounds.Mix {
    @Override
    public @Nullable Voice play(String name, Track track, float left, float right) {
      int volume = Math.round(100 * Math.max(left, right));
      BellEvent bell =
          caller.stamp(BellEvent.newBuilder().setClientClass(name).setVolume(volume).build());
      return player.play(
          caller, bell, track, left, right, outcome -> log.record(caller.name(), bell, outcome));
    }

    @Override
    public float masterGain() {
      return player.masterGain();
    }
  }

  private static void hangUp(NetworkChannel channel) {
    try {
      channel.close();
    } catch (IOException e) {
      LOG.warn("cannot close an EsounD socket: {}", Failure.reason(e));
    }
  }
}
