package belfry.deploy;

import belfry.agent.speaker.link.Calls;
import belfry.common.Failure;
import belfry.common.options.Command;
import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
import belfry.common.paths.UserPaths;
import belfry.common.rpc.Replies;
import belfry.common.rpc.transport.GrpcListener;
import belfry.common.rpc.transport.Transport;
import belfry.common.trust.Identity;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.RingGrpc;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.SocketAddress;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/**
 * Helps the build list the classes for the class-data archives. The build runs each command to see
 * what it loads, but has no display, sound or network. This loads the classes that need those.
 */
public final class Training {
  private Training() {}

  /**
   * The argument is "tls-server", "tls-client", or a pattern for our own classes to load. The two
   * ends of TLS are separate runs, so that a daemon's archive has none of a client's classes.
   */
  public static void main(String[] arguments) {
    Command.run(
        "training",
        () -> {
          try {
            switch (arguments[0]) {
              case "tls-server" -> serveUnderTls();
              case "tls-client" -> callUnderTls();
              default -> load(arguments[0]);
            }
            return 0;
          } catch (IOException | ClassNotFoundException | InterruptedException e) {
            throw Failure.of("cannot list the classes", e);
          }
        });
  }

  /** Serves until the process is ended. */
  private static void serveUnderTls() throws IOException, InterruptedException {
    RingGrpc.RingImplBase ring =
        new RingGrpc.RingImplBase() {
          @Override
          public void ringOnce(BellEvent bell, StreamObserver<BellOutcome> reply) {
            Replies.answer(reply, BellOutcome.getDefaultInstance());
          }
        };
    new GrpcListener(
        Sockets.ring("training"),
        socket(),
        Identity.ofDaemon().serverTls(),
        List.of(ring.bindService()));
    System.out.println("training: listening under TLS");
    new CountDownLatch(1).await();
  }

  private static void callUnderTls() throws IOException {
    Identity identity = new Identity(UserPaths.state().resolve("training.key"));
    Calls.first(
        List.of(Transport.channel(socket(), identity.clientTls(fingerprint -> true))),
        channel -> RingGrpc.newBlockingStub(channel).ringOnce(BellEvent.getDefaultInstance()));
  }

  private static SocketAddress socket() throws IOException {
    // Real TLS goes over TCP, whose addresses have classes of their own.
    Transport.resolve(Address.parse("127.0.0.1"));
    return Transport.resolve(Sockets.ring("training")).get(0);
  }

  private static void load(String pattern) throws IOException, ClassNotFoundException {
    for (String path : System.getProperty("java.class.path").split(":", -1)) {
      if (path.matches(".*/belfry-[^/]*\\.jar")) {
        try (JarFile jar = new JarFile(path)) {
          for (JarEntry entry : Collections.list(jar.entries())) {
            if (entry.getName().matches(pattern) && entry.getName().matches("[\\w/$]*\\.class")) {
              Class.forName(
                  entry.getName().replace(".class", "").replace('/', '.'),
                  false,
                  Training.class.getClassLoader());
            }
          }
        }
      }
    }
  }
}
