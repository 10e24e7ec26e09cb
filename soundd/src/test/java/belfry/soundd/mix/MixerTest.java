package belfry.soundd.mix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ShortBuffer;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MixerTest {
  private final Mixer mixer = new Mixer();

  @Test
  void loneClipPassesUnchangedBetweenItsEdges() {
    Clip clip = sine(1000, 0.9, 4800);
    add(clip, 1);
    short[] out = renderAll(480);
    for (int i = 48; i < 4752; i++) {
      assertThat(out[2 * i]).isEqualTo(clip.left(i));
    }
  }

  @Test
  void clipWithFullScaleEdgesDoesNotClick() {
    add(constant(480), 1);
    assertThat(largestStep(renderAll(100))).isLessThan(700);
  }

  @Test
  void voiceThatIsCutFadesOut() {
    Voice voice = add(constant(48_000), 1);
    short[] before = new short[960];
    mixer.render(before, 480, 0);
    voice.cutAt(0);
    short[] after = renderAll(100);
    assertThat(after.length / 2).isLessThan(500);
    assertThat(before[958] - after[0]).isLessThan(200);
    assertThat(largestStep(Arrays.copyOfRange(after, 0, after.length), after[0])).isLessThan(200);
    assertThat(voice.isOver()).isTrue();
  }

  @Test
  void voiceMixedAheadIsSilentOnlyOnceItsLastFrameIsDue() {
    Voice voice = add(constant(48), 1);
    assertThat(voice.isSilentAt(5_000)).isFalse();
    mixer.render(new short[960], 480, 5_000);
    assertThat(voice.isOver()).isTrue();
    assertThat(voice.isSilentAt(1_004_999)).isFalse();
    assertThat(voice.isSilentAt(1_005_000)).isTrue();
  }

  @Test
  void voiceThatJoinsEarlierFramesSoundsAsIfItHadBeenThere() {
    Random random = new Random(1);
    Clip first = sine(440, 0.4, 48_000);
    Clip second = sine(1000, 0.4, 48_000);
    for (int round = 0; round < 50; round++) {
      mixer.clear();
      mixer.restart();
      add(first, 1);
      short[] out = new short[2 * Mixer.MAX_FRAMES];
      int rendered = 0;
      for (int blocks = 1 + random.nextInt(8); blocks > 0; blocks--) {
        rendered += mixer.render(out, 200 + random.nextInt(Mixer.MAX_FRAMES - 200), 0);
      }
      assertThat(mixer.joinableFrames()).isZero();
      add(second, 1);
      int back = 100 + random.nextInt(mixer.joinableFrames() - 99);

      assertThat(mixer.join(out, back, 0)).isEqualTo(back);
      for (int i = 48; i < back; i++) {
        assertThat((int) out[2 * i]).isEqualTo(first.left(rendered - back + i) + second.left(i));
      }
      mixer.render(out, 1, 0);
      assertThat((int) out[0]).isEqualTo(first.left(rendered) + second.left(back));
    }
  }

  @Test
  void voiceThatJoinsALimitedMixNeitherClipsNorClicks() {
    add(constant(48_000), 1);
    add(constant(48_000), 0.5f);
    short[] out = new short[2 * 4800];
    mixer.render(out, 4800, 0);
    short before = out[2 * 2399];
    add(constant(48_000), 1);
    mixer.join(out, 2400, 0);
    short[] joined = Arrays.copyOf(out, 2 * 2400);
    assertThat(largestStep(joined, before)).isLessThan(700);
    for (short sample : joined) {
      assertThat((float) sample).isBetween(25_000f, Limiter.CEILING + 1);
    }
  }

  @Test
  void noSumOfVoicesReachesFullScale() {
    Random random = new Random(1);
    for (int round = 0; round < 50; round++) {
      for (int i = random.nextInt(32); i >= 0; i--) {
        add(sine(50 + random.nextInt(5000), 1, 1 + random.nextInt(5000)), random.nextFloat());
      }
      int peak = 0;
      for (short sample : renderAll(1 + random.nextInt(1000))) {
        peak = Math.max(peak, Math.abs(sample));
      }
      assertThat(peak).isLessThanOrEqualTo((int) Limiter.CEILING + 1);
    }
  }

  @Test
  void limiterKeepsTheShapeOfAWave() {
    Clip clip = sine(440, 1, 24_000);
    for (int i = 0; i < 4; i++) {
      add(clip, 1);
    }
    short[] out = renderAll(240);
    for (int i = 2400; i < 21_600; i++) {
      assertThat((double) out[2 * i])
          .isCloseTo(clip.left(i) * Limiter.CEILING / 32_767.0, within(100.0));
    }
  }

  private Voice add(Clip clip, float gain) {
    Voice voice =
        new Voice(new ClipTrack(clip, false), gain, gain, Voice.NEVER, (fate, mixed) -> {});
    mixer.add(voice);
    return voice;
  }

  private short[] renderAll(int blockFrames) {
    ShortBuffer all = ShortBuffer.allocate(200_000);
    short[] block = new short[2 * blockFrames];
    while (!mixer.isSilent()) {
      mixer.render(block, blockFrames, 0);
      all.put(block);
    }
    return Arrays.copyOf(all.array(), all.position());
  }

  private static int largestStep(short[] stereo) {
    return largestStep(stereo, 0);
  }

  private static int largestStep(short[] stereo, int before) {
    int largest = Math.abs(stereo[0] - before);
    for (int i = 2; i < stereo.length; i += 2) {
      largest = Math.max(largest, Math.abs(stereo[i] - stereo[i - 2]));
    }
    return largest;
  }

  private static Clip constant(int frames) {
    short[] samples = new short[frames];
    Arrays.fill(samples, (short) 32_000);
    return new Clip(samples, 1);
  }

  private static Clip sine(int hertz, double level, int frames) {
    short[] samples = new short[frames];
    for (int i = 0; i < frames; i++) {
      samples[i] = Clip.quantize((float) (level * Math.sin(2 * Math.PI * hertz * i / Clip.RATE)));
    }
    return new Clip(samples, 1);
  }
}
