package belfry.agent.speaker;

import belfry.common.bell.News;
import belfry.common.bell.Speaker;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.List;
import java.util.function.Consumer;

/**
 * Several speakers as one: the first that can play. A speaker may say that it can play and then
 * fail to, so the next try of news that failed there begins with the speaker after it.
 */
final class FirstSpeaker implements Speaker {
  private record Miss(long newsId, int speaker) {}

  private final List<Speaker> inOrder;

  /**
   * Only the oldest news is retried, so the latest miss is enough. It is volatile because speakers
   * answer on any thread.
   */
  private volatile Miss miss = new Miss(0, -1);

  FirstSpeaker(List<Speaker> inOrder) {
    this.inOrder = List.copyOf(inOrder);
  }

  @Override
  public void ring(BellEvent bell, Consumer<BellOutcome> reply) {
    if (!News.is(bell) || bell.getRehearsal()) {
      inOrder.get(firstThatCanPlay(0)).ring(bell, reply);
      return;
    }
    Miss last = miss;
    int chosen = firstThatCanPlay(last.newsId() == bell.getNewsId() ? last.speaker() + 1 : 0);
    Consumer<BellOutcome> noteMiss =
        outcome -> {
          // A copy that got no answer may have sounded, and only the same speaker would know.
          if (outcome.getFate() == Fate.FATE_NO_OUTPUT || outcome.getFate() == Fate.FATE_LATE) {
            miss = new Miss(bell.getNewsId(), chosen);
          }
        };
    inOrder.get(chosen).ring(bell, noteMiss.andThen(reply));
  }

  /** If none can play, the very first still gets the bell, to say why and to count it. */
  private int firstThatCanPlay(int from) {
    for (int step = 0; step < inOrder.size(); step++) {
      int index = (from + step) % inOrder.size();
      if (inOrder.get(index).canPlay()) {
        return index;
      }
    }
    return 0;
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
