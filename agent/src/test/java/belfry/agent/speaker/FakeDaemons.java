package belfry.agent.speaker;

import belfry.agent.FakeTime;
import belfry.agent.speaker.link.Dialer;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.bell.BellLog;
import belfry.common.bell.EmbeddedDaemon;
import belfry.common.bell.HistoryKeeper;
import belfry.v1.Fate;
import belfry.v1.Finding;
import belfry.v1.Hello;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;

/** Stands for the sound daemon's jar, and notes what is done to each daemon and to the history. */
public final class FakeDaemons implements EmbeddedDaemon.Provider {
  public final List<String> events = new CopyOnWriteArrayList<>();
  public boolean historySettingsAreFaulty;
  Optional<Fate> hush = Optional.empty();

  @Override
  public EmbeddedDaemon start(EmbeddedDaemon.Options options, Clock clock, Runnable onChange) {
    String output = options.output().orElse("auto");
    if (output.equals("broken")) {
      throw new Failure("no such output");
    }
    events.add("start " + output);
    return (EmbeddedDaemon)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {EmbeddedDaemon.class},
            (self, method, arguments) ->
                switch (method.getName()) {
                  case "hasChosenOutput" -> !output.equals("auto");
                  case "canPlay" -> true;
                  case "hushes" -> hush;
                  default -> events.add(method.getName() + " " + output);
                });
  }

  @Override
  public HistoryKeeper historyKeeper(BellLog log, Clock clock) {
    events.add("new keeper");
    return new HistoryKeeper() {
      @Override
      public Runnable prepare() {
        if (historySettingsAreFaulty) {
          throw new Failure("bad keep-history");
        }
        return () -> events.add("keep");
      }

      @Override
      public List<Finding> findings() {
        return List.of();
      }

      @Override
      public void close() {
        events.add("close keeper");
      }
    };
  }

  /** Its remote daemons are all unreachable. {@code hungUp} is counted down as each is given up. */
  public SpeakerFactory factory(boolean installed, CountDownLatch hungUp) {
    return new SpeakerFactory(
        Hello.getDefaultInstance(),
        new FakeTime(),
        () -> {},
        () -> installed ? Optional.of(this) : Optional.empty(),
        (server, settings) ->
            new Dialer() {
              @Override
              public List<ManagedChannel> dial() throws IOException {
                throw new IOException("nothing there");
              }

              @Override
              public void close() {
                hungUp.countDown();
              }
            });
  }
}
