package belfry.agent.link;

import belfry.common.bell.Speaker;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import java.util.function.Consumer;

/**
 * Keeps window titles, working directories and places from a speaker, since they say what the user
 * is doing.
 */
public final class TitleFilter implements Speaker {
  private final Speaker speaker;

  public TitleFilter(Speaker speaker) {
    this.speaker = speaker;
  }

  @Override
  public void ring(BellEvent bell, Consumer<BellOutcome> reply) {
    speaker.ring(bell.toBuilder().clearTitle().clearDir().clearPlace().build(), reply);
  }

  @Override
  public boolean canPlay() {
    return speaker.canPlay();
  }

  @Override
  public void close() {
    speaker.close();
  }
}
