package belfry.agent;

import belfry.agent.identify.LookUp;
import belfry.common.Clock;
import belfry.common.Owner;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Asks the desktop whether do-not-disturb is on, before a bell rings. Asking may block, so it is a
 * {@link LookUp}. If no answer comes in time, the bell rings.
 */
final class DoNotDisturbQuestion {
  private final Supplier<Boolean> isOn;
  private final Executor pool;
  private final Owner loop;
  private final Clock clock;
  private @Nullable LookUp<Boolean> latest;

  DoNotDisturbQuestion(Supplier<Boolean> isOn, Executor pool, Owner loop, Clock clock) {
    this.isOn = isOn;
    this.pool = pool;
    this.loop = loop;
    this.clock = clock;
  }

  /** Calls {@code next} once on the event loop, now or later. */
  void ask(Consumer<Boolean> next) {
    loop.check();
    if (latest == null || !latest.isFresh()) {
      latest = new LookUp<>(isOn, pool, loop, clock);
    }
    latest.then(answer -> next.accept(answer.orElse(false)));
  }
}
