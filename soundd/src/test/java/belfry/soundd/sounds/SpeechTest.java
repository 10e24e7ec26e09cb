package belfry.soundd.sounds;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.soundd.FakeClock;
import belfry.soundd.mix.ClipTrack;
import belfry.soundd.mix.Voice;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The queue of phrases, with the real espeak-ng and a clock that the test moves. */
class SpeechTest {
  private final FakeClock clock = new FakeClock();
  private final Speech speech = new Speech(clock);
  private final BlockingQueue<String> spoken = new LinkedBlockingQueue<>();

  @Test
  void phrasesAreSpokenInOrder() throws InterruptedException {
    say("one");
    say("two");

    assertThat(List.of(next(), next())).containsExactly("one", "two");
  }

  @Test
  void phraseThatIsWaitingAlreadyIsRefused() throws InterruptedException {
    beginEndlessPhrase();

    assertThat(List.of(say("again"), say("again"))).containsExactly(true, false);
  }

  @Test
  void onlyEightPhrasesMayWait() throws InterruptedException {
    beginEndlessPhrase();

    assertThat(IntStream.range(0, 10).filter(number -> say("phrase " + number)).count())
        .isEqualTo(8);
  }

  @Test
  void phraseThatWaitedTooLongIsDropped() throws InterruptedException {
    beginEndlessPhrase();
    say("stale");

    giveUpOnTheEndlessPhrase();
    say("fresh");

    assertThat(next()).isEqualTo("fresh");
  }

  @AfterEach
  void giveUpOnTheEndlessPhrase() {
    clock.pass(100_000);
  }

  private void beginEndlessPhrase() throws InterruptedException {
    speech.say(
        "endless",
        clip -> {
          spoken.add("endless");
          return new Voice(new ClipTrack(clip, true), 1, 1, Voice.NEVER, (fate, mixed) -> {});
        });
    assertThat(next()).isEqualTo("endless");
  }

  private boolean say(String phrase) {
    return speech.say(
        phrase,
        clip -> {
          spoken.add(phrase);
          return null;
        });
  }

  private String next() throws InterruptedException {
    return spoken.poll(30, SECONDS);
  }
}
