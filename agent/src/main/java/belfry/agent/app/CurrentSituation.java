package belfry.agent.app;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.desktop.Desktop;
import belfry.agent.rules.Situation;
import belfry.common.Clock;
import belfry.common.bell.Kind;
import belfry.common.bell.Mute;
import belfry.v1.Origin;

/** The situation of one event, as the desktop and the mute give it. */
record CurrentSituation(Event event, Desktop desktop, Mute mute, Clock clock) implements Situation {
  /** A bell this soon after a key answers it, even across ssh. */
  private static final int ANSWER_MILLIS = 250;

  @Override
  public boolean isInView() {
    return event instanceof Bell bell && !bell.job().isHidden() && desktop.hasFocus(bell);
  }

  /**
   * Keys that go to another window are not what this bell answers. Nor does a command's end, or
   * AccessX, answer a key.
   */
  @Override
  public boolean isTyping() {
    if (!(event instanceof Bell bell)
        || bell.origin() == Origin.ORIGIN_ACCESSX
        || bell.job().kind() != Kind.NONE) {
      return false;
    }
    long age = NANOSECONDS.toMillis(clock.nanos() - bell.stamp().nanos());
    return desktop.millisSinceKey().orElse(Long.MAX_VALUE) - age < ANSWER_MILLIS
        && !bell.job().isHidden()
        && (bell.program().window() == 0 || desktop.hasFocus(bell));
  }

  @Override
  public long idleMillis() {
    return desktop.millisSinceInput().orElse(0);
  }

  @Override
  public boolean isMuted() {
    return mute.covers(event.origin());
  }

  @Override
  public String keyboardNews() {
    return event instanceof Bell bell ? desktop.keyboardNews(bell) : "";
  }
}
