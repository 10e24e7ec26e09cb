package belfry.agent.decide;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.decide.rules.Situation;
import belfry.agent.desktop.Desktop;
import belfry.agent.identify.place.UserFocus;
import belfry.common.Clock;
import belfry.common.bell.Mute;

/**
 * Answers the rules' questions about one event from the real desktop and mute. The desktop is asked
 * only when a rule or a flag needs the answer.
 */
public record CurrentSituation(
    Event event, Desktop desktop, Mute mute, boolean isDoNotDisturbOn, Clock clock)
    implements Situation {
  @Override
  public boolean isInView() {
    return event instanceof Bell bell && new UserFocus(desktop, clock).isInView(bell);
  }

  @Override
  public boolean isTyping() {
    return event instanceof Bell bell && new UserFocus(desktop, clock).answersAKey(bell);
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
