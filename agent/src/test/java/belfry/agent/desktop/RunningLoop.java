package belfry.agent.desktop;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.source.EventLoop;
import belfry.common.Clock;
import belfry.common.Threads;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A real event loop on a thread of its own, for one test. Register it with
 * {@code @RegisterExtension}.
 */
public final class RunningLoop implements AfterEachCallback {
  private final EventLoop loop;
  private final CompletableFuture<Void> ended;

  public RunningLoop() {
    CompletableFuture<EventLoop> made = new CompletableFuture<>();
    Runnable life =
        () -> {
          made.complete(new EventLoop(Clock.SYSTEM));
          made.join().run();
        };
    ended = CompletableFuture.runAsync(life, task -> Threads.start("test loop", task));
    loop = made.join();
  }

  public EventLoop get() {
    return loop;
  }

  public <T> T call(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, loop).orTimeout(30, SECONDS).join();
  }

  public void run(Runnable work) {
    CompletableFuture.runAsync(work, loop).orTimeout(30, SECONDS).join();
  }

  /** Fails the test if anything threw on the loop. */
  @Override
  public void afterEach(ExtensionContext test) {
    loop.stop();
    ended.orTimeout(30, SECONDS).join();
  }
}
