package belfry.agent.speaker;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.bell.BellSink;
import belfry.common.bell.Speaker;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeveralSpeakersTest {
  private static final long BEEP = 0;

  private final List<Fate> fates = new ArrayList<>();

  /** It says that it can play, and gives every bell the same fate. */
  private record Answering(Fate fate) implements Speaker {
    @Override
    public void ring(BellEvent bell, Consumer<BellOutcome> reply) {
      reply.accept(BellSink.outcome(bell, fate));
    }

    @Override
    public boolean canPlay() {
      return true;
    }

    @Override
    public void close() {}
  }

  @ParameterizedTest
  @CsvSource({
    "FATE_NO_OUTPUT, FATE_PLAYED",
    "FATE_LATE, FATE_PLAYED",
    "FATE_OVERLAP, FATE_OVERLAP",
    "FATE_UNDELIVERED, FATE_UNDELIVERED"
  })
  void newsMovesOnOnlyFromASpeakerThatSurelyFailed(Fate first, Fate retry) {
    ring(new FirstSpeaker(speakers(first, Fate.FATE_PLAYED)), 1, 1);
    assertThat(fates).containsExactly(first, retry);
  }

  @Test
  void otherBellsStillBeginWithTheFirstSpeaker() {
    ring(new FirstSpeaker(speakers(Fate.FATE_LATE, Fate.FATE_PLAYED)), 1, BEEP, 2);
    assertThat(fates).containsOnly(Fate.FATE_LATE);
  }

  @ParameterizedTest
  @CsvSource({
    "FATE_NO_OUTPUT, FATE_PLAYED, FATE_PLAYED",
    "FATE_PLAYED, FATE_OVERLAP, FATE_OVERLAP",
    "FATE_MUTED, FATE_LATE, FATE_LATE",
    "FATE_IN_CALL, FATE_SILENT, FATE_SILENT"
  })
  void newsGetsOneOutcomeFromAllSpeakers(Fate one, Fate other, Fate outcome) {
    ring(new EverySpeaker(speakers(one, other)), 1);
    assertThat(fates).containsExactly(outcome);
  }

  @Test
  void beepGetsAnOutcomeFromEachSpeaker() {
    ring(new EverySpeaker(speakers(Fate.FATE_LATE, Fate.FATE_PLAYED)), BEEP);
    assertThat(fates).containsExactly(Fate.FATE_LATE, Fate.FATE_PLAYED);
  }

  private static List<Speaker> speakers(Fate first, Fate second) {
    return List.of(new Answering(first), new Answering(second));
  }

  private void ring(Speaker speaker, long... newsIds) {
    for (long id : newsIds) {
      speaker.ring(
          BellEvent.newBuilder().setNewsId(id).build(), outcome -> fates.add(outcome.getFate()));
    }
  }
}
