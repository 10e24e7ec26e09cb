package belfry.deploy;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.link.Dialer;
import belfry.agent.link.NoSpeaker;
import belfry.agent.link.RemoteSpeaker;
import belfry.agent.source.socket.AgentRing;
import belfry.common.Address;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Sockets;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellSink;
import belfry.common.bell.EmbeddedDaemon;
import belfry.common.bell.Mute;
import belfry.common.bell.Speaker;
import belfry.common.cli.Command;
import belfry.common.posix.Signals;
import belfry.common.service.AgentStreams;
import belfry.common.service.GrpcListener;
import belfry.v1.BellEvent;
import belfry.v1.Hello;
import java.io.IOException;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.Semaphore;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/**
 * Takes a bell through an agent's link and a daemon, with no display and no sound, so that the JVM
 * can list the classes to keep in a class-data archive. It wants an empty directory as its home.
 */
public final class Training {
  private static final Hello HELLO = Hello.newBuilder().setDisplay(":0").build();

  private final Semaphore answers = new Semaphore(0);
  private final Semaphore changes = new Semaphore(0);

  private Training() {}

  /** The argument is "full", to host the daemon too, or "link", to use this home's soundd. */
  public static void main(String[] arguments) {
    Command.run(
        "training",
        () -> {
          try {
            Signals.onHangup(() -> {});
            if (arguments[0].equals("full")) {
              new Training().host();
              loadWhatNeedsADisplay("common|agent|soundd");
            } else {
              new Training().ring(Sockets.daemonRing());
              new Training().serveAndRing(new NoSpeaker(true));
              loadWhatNeedsADisplay("common|agent");
            }
            return 0;
          } catch (IOException | ClassNotFoundException | InterruptedException e) {
            throw Failure.of("cannot list the classes", e);
          }
        });
  }

  private void host() throws InterruptedException {
    Map<String, String> options = Map.of("dir", "~", "output", "wav:~/default.wav");
    try (EmbeddedDaemon daemon =
        ServiceLoader.load(EmbeddedDaemon.Provider.class)
            .iterator()
            .next()
            .start(
                options,
                new Mute(Clock.SYSTEM),
                new BellLog(Clock.SYSTEM),
                Clock.SYSTEM,
                () -> {})) {
      serveAndRing(daemon);
      // The second bell decodes the recording of the first.
      daemon.reload(options);
      serveAndRing(daemon);
    }
  }

  private void serveAndRing(BellSink sink) throws InterruptedException {
    GrpcListener listener =
        GrpcListener.on(
            Sockets.firstAgentRing(),
            AgentRing.serving(sink, new AgentStreams<>(Clock.SYSTEM, () -> true, ended -> {})));
    ring(Sockets.firstAgentRing());
    listener.close();
  }

  private void ring(Address daemon) throws InterruptedException {
    try (RemoteSpeaker link =
        new RemoteSpeaker(
            "the daemon",
            Dialer.to(daemon, false, Optional.empty()),
            HELLO,
            Clock.SYSTEM,
            changes::release)) {
      link.start();
      while (!link.canPlay()) {
        await(changes);
      }
      long now = System.nanoTime();
      link.ring(
          BellEvent.newBuilder()
              .setTimeNanos(now)
              .setDeadlineNanos(now + Speaker.FRESH_NANOS)
              .setClientClass("XTerm")
              .build(),
          outcome -> answers.release());
      await(answers);
    }
  }

  private static void await(Semaphore news) throws InterruptedException {
    if (!news.tryAcquire(60, SECONDS)) {
      throw new Failure("the daemon did not answer");
    }
  }

  private static void loadWhatNeedsADisplay(String modules)
      throws IOException, ClassNotFoundException {
    for (String path : System.getProperty("java.class.path").split(":", -1)) {
      if (path.matches(".*/belfry-(" + modules + ")-[^/]*\\.jar")) {
        try (JarFile jar = new JarFile(path)) {
          for (JarEntry entry : Collections.list(jar.entries())) {
            if (entry.getName().matches("belfry/(?!agent/ctl/|soundd/esd/)[\\w/$]*\\.class")) {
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
