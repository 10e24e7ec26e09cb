package belfry.deploy;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.link.RemoteSpeaker;
import belfry.common.EmbeddedDaemon;
import belfry.common.Failure;
import belfry.common.Sockets;
import belfry.common.Speaker;
import belfry.common.UserPaths;
import belfry.common.cli.Command;
import belfry.common.net.Transport;
import belfry.common.posix.Posix;
import belfry.common.posix.Signals;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Hello;
import io.grpc.netty.shaded.io.netty.channel.unix.DomainSocketAddress;
import java.io.IOException;
import java.net.SocketAddress;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.Semaphore;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/**
 * Takes a bell through an agent's link and a daemon, with no display and no sound, so that the JVM
 * can list the classes to keep in the class-data archive.
 */
public final class Training implements Speaker.Listener {
  private final Semaphore answers = new Semaphore(0);

  private Training() {}

  /** Run with an empty directory as {@code $HOME}. */
  public static void main(String[] arguments) {
    Command.run(
        "training",
        () -> {
          try {
            new Training().ring();
            loadWhatNeedsADisplay();
            return 0;
          } catch (IOException | ClassNotFoundException | InterruptedException e) {
            throw Failure.of("cannot list the classes", e);
          }
        });
  }

  @Override
  public void settled(BellEvent bell, BellOutcome outcome) {
    answers.release();
  }

  @Override
  public void changed() {}

  private void ring() throws InterruptedException {
    Signals.onHangup(() -> {});
    Hello hello = Hello.newBuilder().setHost(Posix.hostName()).setDisplay(":0").build();
    Map<String, String> options =
        Map.of("dir", UserPaths.home().toString(), "output", "wav:~/default.wav");
    try (EmbeddedDaemon daemon =
        ServiceLoader.load(EmbeddedDaemon.Provider.class)
            .iterator()
            .next()
            .start(options, hello, this)) {
      daemon.serveControl(() -> {});
      SocketAddress socket =
          new DomainSocketAddress(Sockets.displayControl(":0").path().toString());
      try (RemoteSpeaker link =
          new RemoteSpeaker(
              "the daemon", () -> List.of(Transport.channel(socket, null)), hello, this)) {
        link.start();
        link.awaitFirstAttempt();
        // The second bell decodes the recording of the first.
        for (int i = 0; i < 2; i++) {
          long now = System.nanoTime();
          link.ring(
              BellEvent.newBuilder()
                  .setTimeNanos(now)
                  .setDeadlineNanos(now + Speaker.FRESH_NANOS)
                  .setClientClass("XTerm")
                  .build());
          if (!answers.tryAcquire(10, SECONDS)) {
            throw new Failure("the daemon did not answer");
          }
          daemon.reload(options);
        }
      }
    }
  }

  private static void loadWhatNeedsADisplay() throws IOException, ClassNotFoundException {
    for (String path : System.getProperty("java.class.path").split(":", -1)) {
      if (path.matches(".*/belfry-(common|agent|soundd)-[^/]*\\.jar")) {
        try (JarFile jar = new JarFile(path)) {
          for (JarEntry entry : Collections.list(jar.entries())) {
            if (entry.getName().matches("belfry/(?!agent/ctl/)[\\w/$]*\\.class")) {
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
