package belfry.agent;

import belfry.agent.identify.LookUp;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Asks, for a bell, whether do-not-disturb is on. With no answer in time, the bell rings. */
public final class DoNotDisturbQuestion {
  private final Supplier<Boolean> isOn;
  private final LookUp.Threading threading;
  private @Nullable LookUp<Boolean> latest;

  public DoNotDisturbQuestion(Supplier<Boolean> isOn, LookUp.Threading threading) {
    this.isOn = isOn;
    this.threading = threading;
  }

  /** On the event thread, where {@code next} runs too. */
  void ask(Consumer<Boolean> next) {
    if (latest == null || !latest.isFresh()) {
      latest = new LookUp<>(isOn, threading);
    }
    latest.then(answer -> next.accept(answer.orElse(false)));
  }
}
