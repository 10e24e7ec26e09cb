package belfry.rig;

import belfry.common.Threads;
import belfry.common.paths.Address;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/** A loopback proxy that can be slow, hold what it is sent, or lose its connections in silence. */
public final class Relay implements AutoCloseable {
  private final ServerSocket listener =
      Rig.unchecked(() -> new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private final List<Socket> farEnds = new CopyOnWriteArrayList<>();
  private final Set<Socket> lost = ConcurrentHashMap.newKeySet();

  private final Random random = new Random(1);
  private final AtomicLong downstreamBytes = new AtomicLong();
  private volatile int delayMillis;
  private volatile int jitterMillis;
  private volatile boolean holdingUpstream;
  private volatile boolean blackHole;

  public Relay(String target) {
    int port = ((Address.Tcp) Address.parse(target)).port();
    Threads.start(
        "relay",
        () -> {
          while (!listener.isClosed()) {
            try {
              Socket near = listener.accept();
              sockets.add(near);
              if (!blackHole) {
                Socket far = new Socket(InetAddress.getLoopbackAddress(), port);
                sockets.add(far);
                farEnds.add(far);
                Threads.start("up", () -> copy(near, far, true));
                Threads.start("down", () -> copy(far, near, false));
              }
            } catch (IOException e) {
              continue;
            }
          }
        });
  }

  public String address() {
    return "127.0.0.1:" + listener.getLocalPort();
  }

  public void delay(int millis) {
    delayMillis = millis;
  }

  /** Delays each piece by up to that much more. */
  public void jitter(int millis) {
    jitterMillis = millis;
  }

  public long downstreamBytes() {
    return downstreamBytes.get();
  }

  /** Holds what the agent sends, while the daemon's heartbeats still get through. */
  public void holdUpstream(boolean hold) {
    holdingUpstream = hold;
  }

  /** From now on the present connections carry nothing back to the agent. */
  public void loseDownstream() {
    lost.addAll(farEnds);
  }

  /** The connections of a black hole never come back. */
  public void blackHole(boolean on) {
    blackHole = on;
    if (on) {
      lost.addAll(sockets);
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    holdingUpstream = false;
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  private void copy(Socket from, Socket to, boolean upstream) {
    byte[] buffer = new byte[65_536];
    try {
      for (int count; (count = from.getInputStream().read(buffer)) > 0; ) {
        Await.pace(delayMillis + random.nextInt(jitterMillis + 1));
        downstreamBytes.addAndGet(upstream ? 0 : count);
        if (upstream && holdingUpstream) {

          Await.until("release", () -> !holdingUpstream);
        }
        if (!lost.contains(from)) {
          to.getOutputStream().write(buffer, 0, count);
        }
      }
      if (!lost.contains(from)) {
        to.close();
      }
    } catch (IOException e) {
      lost.add(from);
    }
  }
}
