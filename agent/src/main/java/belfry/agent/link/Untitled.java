package belfry.agent.link;

import belfry.common.Speaker;
import belfry.v1.BellEvent;

/** Keeps window titles from a speaker, since they say what the user is doing. */
public final class Untitled implements Speaker {
  private final Speaker speaker;

  public Untitled(Speaker speaker) {
    this.speaker = speaker;
  }

  @Override
  public void ring(BellEvent bell) {
    speaker.ring(bell.toBuilder().clearTitle().build());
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
