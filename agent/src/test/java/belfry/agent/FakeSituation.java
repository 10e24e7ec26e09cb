package belfry.agent;

import belfry.agent.decide.rules.Situation;

/** A desk where nothing is going on, but for what is named: view, typing, away, muted or dnd. */
public record FakeSituation(String facts) implements Situation {
  @Override
  public boolean isInView() {
    return facts.contains("view");
  }

  @Override
  public boolean isTyping() {
    return facts.contains("typing");
  }

  @Override
  public long idleMillis() {
    return facts.contains("away") ? Long.MAX_VALUE : 0;
  }

  @Override
  public boolean isMuted() {
    return facts.contains("muted");
  }

  @Override
  public boolean isDoNotDisturbOn() {
    return facts.contains("dnd");
  }

  @Override
  public String keyboardNews() {
    return "Shift latched";
  }
}
