package belfry.deploy;

import belfry.agent.speaker.link.Calls;
import belfry.common.Failure;
import belfry.common.options.Command;
import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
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
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/**
 * Helps the build list the classes for the class-data archives. The build runs each command to see
 * what it loads, but has no display, sound or network. This loads the classes that need those.
 */
public final class Training {
  private Training() {}

  /**
   * The argument is "tls", for a handshake with itself, or a pattern for our own classes to load.
   */
  public static void main(String[] arguments) {
    Command.run(
        "training",
        () -> {
          try {
            if (arguments[0].equals("tls")) {
              shakeHands();
            } else {
              load(arguments[0]);
            }
            return 0;
          } catch (IOException | ClassNotFoundException e) {
            throw Failure.of("cannot list the classes", e);
          }
        });
  }

  private static void shakeHands() throws IOException {
    Identity identity = Identity.ofDaemon();
    Address.Unix address = Sockets.ring("training");
    SocketAddress socket = Transport.resolve(address).get(0);
    Transport.resolve(Address.parse("127.0.0.1"));
    RingGrpc.RingImplBase ring =
        new RingGrpc.RingImplBase() {
          @Override
          public void ringOnce(BellEvent bell, StreamObserver<BellOutcome> reply) {
            Replies.answer(reply, BellOutcome.getDefaultInstance());
          }
        };
    GrpcListener listener =
        new GrpcListener(address, socket, identity.serverTls(), List.of(ring.bindService()));
    Calls.first(
        List.of(Transport.channel(socket, identity.clientTls(identity.fingerprint()::equals))),
        channel -> RingGrpc.newBlockingStub(channel).ringOnce(BellEvent.getDefaultInstance()));
    listener.close();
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
