package belfry.soundd.mix;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.common.Clock;
import belfry.common.bell.Speaker;
import belfry.common.rpc.transport.Transport;
import belfry.soundd.FakeClock;
import belfry.v1.Fate;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The feeder, stepped by hand; and the playback's thread around it. */
class PlaybackTest {
  private static final int FRAMES = 4800;
  private final FakeClock clock = new FakeClock();
  private final FakeOutput output = new FakeOutput();
  private final BlockingQueue<Fate> fates = new LinkedBlockingQueue<>();
  private final OutputFeeder feeder =
      new OutputFeeder(output, clock, voice -> fates.add(voice.fate), new AtomicLong(), () -> 0);

  @Test
  void bellIsPlayedOnlyOnceTheOutputTakesIt() throws IOException {
    feeder.add(voice(Voice.NEVER), 0);
    for (int i = 0; i < 3; i++) {
      feeder.step(1);
    }
    assertThat(fates).isEmpty();

    output.playAll();
    feeder.step(1);

    assertThat(fates).containsExactly(Fate.FATE_PLAYED);
  }

  @Test
  void outputRestsAfterTheWholeBell() throws IOException {
    feeder.add(voice(Voice.NEVER), 0);

    do {
      output.playAll();
    } while (feeder.step(1) != Output.NO_TIMEOUT);

    assertThat(fates).containsExactly(Fate.FATE_PLAYED);
    assertThat(output.audibleFrames).isEqualTo(FRAMES);
    assertThat(output.resting).isTrue();
  }

  @Test
  void lateVoiceNeverStartsTheOutput() throws IOException {
    feeder.add(voice(5), 6);
    assertThat(feeder.step(6)).isEqualTo(Output.NO_TIMEOUT);
    assertThat(fates).containsExactly(Fate.FATE_LATE);
    assertThat(output.audibleFrames).isZero();
  }

  @Test
  void stalledOutputLosesItsBell() throws IOException {
    feeder.add(voice(Voice.NEVER), 0);
    feeder.step(0);
    feeder.step(0);
    assertThatThrownBy(() -> feeder.step(Speaker.FRESH_NANOS + 1))
        .hasMessageContaining("stopped taking samples");
    feeder.abandon();
    assertThat(fates).containsExactly(Fate.FATE_NO_OUTPUT);
  }

  @Test
  void outputThatFailsPlaysAgainOnceReopened() throws InterruptedException {
    Semaphore changes = new Semaphore(0);
    BlockingQueue<FakeOutput> opened = new LinkedBlockingQueue<>();
    try (Playback playback =
        new Playback(
            () -> {
              FakeOutput next = new FakeOutput();
              opened.add(next);
              return next;
            },
            Clock.SYSTEM,
            Transport.NETWORK)) {
      playback.start(changes::release);
      FakeOutput first = opened.poll(30, SECONDS);
      assertThat(changes.tryAcquire(30, SECONDS)).isTrue();
      first.broken = true;
      first.wake();
      assertThat(changes.tryAcquire(2, 30, SECONDS)).as("the output goes, and comes back").isTrue();
      playback.play(voice(Voice.NEVER));
      assertThat(fates.poll(30, SECONDS)).isEqualTo(Fate.FATE_PLAYED);
    }
  }

  @Test
  void voiceThatComesAfterTheCloseIsOverAtOnce() {
    Playback playback = new Playback(() -> output, Clock.SYSTEM, Transport.NETWORK);
    playback.start(() -> {});
    playback.close();
    Voice late = voice(Voice.NEVER);
    playback.play(late);
    assertThat(late.isOver()).isTrue();
  }

  @Test
  void feederRefusesAnyThreadButItsOwn() {
    assertThatThrownBy(
            () -> CompletableFuture.runAsync(() -> feeder.add(voice(Voice.NEVER), 0)).join())
        .hasMessageContaining("belongs to the mix thread");
  }

  @Test
  void closeReturnsOnlyOnceEveryVoiceIsReported() {
    Playback playback = new Playback(() -> output, Clock.SYSTEM, Transport.NETWORK);
    playback.start(() -> {});
    playback.play(voice(Voice.NEVER));

    playback.close();

    assertThat(fates).hasSize(1);
  }

  @BeforeEach
  void startTheClock() {
    clock.pass(1);
  }

  private Voice voice(long deadline) {
    short[] samples = new short[FRAMES];
    Arrays.fill(samples, (short) 10_000);
    return new Voice(
        new ClipTrack(new Clip(samples, 1), false),
        1,
        1,
        deadline,
        (fate, mixed) -> fates.add(fate));
  }
}
