package belfry.agent.speaker;

import belfry.common.bell.Speaker;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import java.util.List;
import java.util.function.Consumer;

/** Several speakers as one: the first that can play, or all that can. */
final class SpeakerGroup implements Speaker {
  private final List<Speaker> inOrder;
  private final boolean all;

  SpeakerGroup(List<Speaker> inOrder, boolean all) {
    this.inOrder = List.copyOf(inOrder);
    this.all = all;
  }

  /** If none can play, the first still gets the bell, to say why and to count it. */
  @Override
  public void ring(BellEvent bell, Consumer<BellOutcome> reply) {
    boolean rung = false;
    for (Speaker speaker : inOrder) {
      if ((all || !rung) && speaker.canPlay()) {
        speaker.ring(bell, reply);
        rung = true;
      }
    }
    if (!rung) {
      inOrder.get(0).ring(bell, reply);
    }
  }

  @Override
  public boolean canPlay() {
    return inOrder.stream().anyMatch(Speaker::canPlay);
  }

  @Override
  public void close() {
    inOrder.forEach(Speaker::close);
  }
}
