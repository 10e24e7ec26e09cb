package belfry.soundd;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Clock;
import belfry.common.Threads;
import belfry.common.options.Settings;
import belfry.common.paths.Sockets;
import belfry.common.rpc.transport.Transport;
import belfry.soundd.config.DaemonOptions;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.ControlGrpc;
import belfry.v1.DaemonMessage;
import belfry.v1.DaemonStatus;
import belfry.v1.Hello;
import belfry.v1.HookReport;
import belfry.v1.RingGrpc;
import belfry.v1.StatusRequest;
import io.grpc.ManagedChannel;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import uk.org.webcompere.systemstubs.environment.EnvironmentVariables;

/**
 * A soundd in the test's own JVM, with an empty home of its own. It never plays on a real device.
 * Register it with {@code @RegisterExtension}.
 */
public final class LocalDaemon implements BeforeEachCallback, AfterEachCallback {
  private final EnvironmentVariables environment = new EnvironmentVariables();
  private final Deque<AutoCloseable> owned = new ArrayDeque<>();
  private Path home;
  private Daemon daemon;
  private ManagedChannel channel;

  @Override
  public void beforeEach(ExtensionContext test) throws Exception {
    home = Files.createTempDirectory("soundd");
    environment.set("HOME", home.toString());
    environment.set("XDG_RUNTIME_DIR", Files.createDirectory(home.resolve("run")).toString());
    environment.set("XDG_DATA_DIRS", home.resolve("share").toString());
    environment.setup();
    Files.createDirectory(sounds());
  }

  @Override
  public void afterEach(ExtensionContext test) throws Exception {
    while (!owned.isEmpty()) {
      owned.pop().close();
    }
    stop();
    environment.teardown();
    try (Stream<Path> files = Files.walk(home)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }

  /** Starts it with those flags. The output is null unless they name another. */
  public void start(String... flags) throws IOException {
    start(Clock.SYSTEM, flags);
  }

  public void start(Clock clock, String... flags) throws IOException {
    Settings defaults = DaemonOptions.fromArguments(List.of("--output", "null"));
    daemon = new Daemon(DaemonOptions.fromArguments(List.of(flags)).over(defaults), clock);
    daemon.start();
    channel = Transport.channel(Transport.resolve(Sockets.daemonControl()).get(0), null);
  }

  public void stop() {
    if (channel != null) {
      channel.shutdownNow();
      channel = null;
    }
    if (daemon != null) {
      daemon.close();
      daemon = null;
    }
  }

  /** Closes the resource at the end of the test. */
  public <R extends AutoCloseable> R own(R resource) {
    owned.push(resource);
    return resource;
  }

  public ControlGrpc.ControlBlockingStub control() {
    return ControlGrpc.newBlockingStub(channel).withDeadlineAfter(30, SECONDS);
  }

  public DaemonStatus status() {
    return control().getStatus(StatusRequest.getDefaultInstance());
  }

  public BellOutcome ring(BellEvent.Builder bell) {
    return RingGrpc.newBlockingStub(channel).withDeadlineAfter(30, SECONDS).ringOnce(bell.build());
  }

  public void report(HookReport.Builder report) {
    RingGrpc.newBlockingStub(channel).withDeadlineAfter(30, SECONDS).report(report.build());
  }

  /** Opens an agent's stream. The daemon's messages go to {@code replies}. */
  public StreamObserver<AgentMessage> stream(String host, Consumer<DaemonMessage> replies) {
    StreamObserver<AgentMessage> stream =
        RingGrpc.newStub(channel).stream(
            new StreamObserver<>() {
              @Override
              public void onNext(DaemonMessage message) {
                replies.accept(message);
              }

              @Override
              public void onError(Throwable cause) {}

              @Override
              public void onCompleted() {}
            });
    stream.onNext(AgentMessage.newBuilder().setHello(Hello.newBuilder().setHost(host)).build());
    return stream;
  }

  public Path home() {
    return home;
  }

  public Path sounds() {
    return home.resolve(".xbells");
  }

  /** Sets an environment variable for the rest of the test. */
  public void set(String variable, String value) {
    environment.set(variable, value);
  }

  public void write(String relative, String content) throws IOException {
    Path file = home.resolve(relative);
    Files.createDirectories(file.getParent());
    Files.writeString(file, content);
  }

  public static String freeAddress() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return "127.0.0.1:" + socket.getLocalPort();
    }
  }

  /** Returns once the condition holds, and fails if it does not within half a minute. */
  public static void await(String what, Callable<Boolean> condition) throws Exception {
    long limit = System.nanoTime() + SECONDS.toNanos(30);
    while (!condition.call()) {
      assertThat(System.nanoTime() - limit).as("the wait for " + what).isNegative();
      Threads.pause(10);
    }
  }
}
