package belfry.agent.speaker;

import belfry.common.bell.News;
import belfry.common.bell.Speaker;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/**
 * Several speakers as one: all that can play. A beep gets an outcome from each, and news gets one
 * for them all.
 */
final class EverySpeaker implements Speaker {
  private final List<Speaker> speakers;

  EverySpeaker(List<Speaker> speakers) {
    this.speakers = List.copyOf(speakers);
  }

  /** If none can play, the first still gets the bell, to say why and to count it. */
  @Override
  public void ring(BellEvent bell, Consumer<BellOutcome> reply) {
    List<Speaker> able = speakers.stream().filter(Speaker::canPlay).toList();
    List<Speaker> chosen = able.isEmpty() ? speakers.subList(0, 1) : able;
    if (News.is(bell)) {
      ringNews(chosen, bell, reply);
    } else {
      chosen.forEach(speaker -> speaker.ring(bell, reply));
    }
  }

  private static void ringNews(List<Speaker> chosen, BellEvent news, Consumer<BellOutcome> reply) {
    List<BellOutcome> outcomes = new ArrayList<>();
    Consumer<BellOutcome> gather =
        outcome -> {
          // The speakers answer on any thread.
          synchronized (outcomes) {
            outcomes.add(outcome);
            if (outcomes.size() < chosen.size()) {
              return;
            }
          }
          reply.accept(Collections.min(outcomes, Comparator.comparing(EverySpeaker::rank)));
        };
    chosen.forEach(speaker -> speaker.ring(news, gather));
  }

  /**
   * The outcome of lowest rank stands for all. News that still awaits its turn at one speaker is
   * sent again, and those that have played it know the copy.
   */
  private static int rank(BellOutcome outcome) {
    return switch (outcome.getFate()) {
      case FATE_OVERLAP -> 0;
      case FATE_PLAYED -> 1;
      case FATE_SILENT -> 2;
      default -> News.isWorthARetry(outcome.getFate()) ? 3 : 4;
    };
  }

  @Override
  public boolean canPlay() {
    return speakers.stream().anyMatch(Speaker::canPlay);
  }

  @Override
  public void close() {
    speakers.forEach(Speaker::close);
  }
}
