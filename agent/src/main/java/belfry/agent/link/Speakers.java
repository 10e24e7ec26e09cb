package belfry.agent.link;

import belfry.common.Speaker;
import belfry.v1.BellEvent;
import java.util.List;

/** Several speakers as one: the first that can play, or all that can. */
public final class Speakers implements Speaker {
  private final List<Speaker> inOrder;
  private final boolean all;

  public Speakers(List<Speaker> inOrder, boolean all) {
    this.inOrder = List.copyOf(inOrder);
    this.all = all;
  }

  /** If none can play, the first still gets the bell, to say why and to count it. */
  @Override
  public void ring(BellEvent bell) {
    boolean rung = false;
    for (Speaker speaker : inOrder) {
      if ((all || !rung) && speaker.canPlay()) {
        speaker.ring(bell);
        rung = true;
      }
    }
    if (!rung) {
      inOrder.get(0).ring(bell);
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
