package belfry.soundd.sounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import belfry.common.bell.Kind;
import belfry.soundd.mix.Clip;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KindBalanceTest {
  private static final Shaping AS_IT_IS = new Shaping(false, false);

  @TempDir Path theme;

  /** Each file is its first sample, and the level of the rest. */
  @ParameterizedTest
  @CsvSource({
    "faint alerts,                 0.5 0.5,   0.05 0.05,  0.01 0.01",
    "done with a high peak,        0.9 0.02,  0.1 0.1,    0.2 0.2",
    "alerts with no headroom,      0.6 0.6,   0.9 0.05,   0.5 0.2",
    "a loud done beside built-ins, 0.99 0.99, none,       none",
    "a built-in done,              none,      0.02 0.02,  0.9 0.1",
    "a damaged done,               damaged,   0.02 0.02,  0.02 0.02",
    "damaged alerts,               0.9 0.9,   damaged,    damaged",
    "no theme,                     none,      none,       none"
  })
  void badNewsIsAtLeastAsLoudAsDone(String what, String done, String failed, String attention)
      throws IOException {
    KindBalance balance = balance(done, failed, attention);
    Loudness good = heard(balance, Kind.DONE);
    for (Kind kind : List.of(Kind.FAILED, Kind.ATTENTION)) {
      Loudness bad = heard(balance, kind);
      assertThat(bad.peak()).as(what).isLessThan(0.98);
      assertThat(bad.loudest()).as(what).isGreaterThan(good.loudest());
      assertThat(bad.whole()).as(what).isGreaterThan(good.whole());
    }
  }

  @ParameterizedTest
  @CsvSource({"0.05 0.05", "0.0005 0.0005", "0 0"})
  void doneKeepsItsLevelWhereItCan(String failed) throws IOException {
    assertThat(heard(balance("0.3 0.3", failed, "0.1 0.1"), Kind.DONE).peak())
        .isCloseTo(0.3, within(0.001));
  }

  @Test
  void alertThatIsLoudEnoughKeepsItsLevel() throws IOException {
    assertThat(heard(balance("0.1 0.1", "0.6 0.6", "none"), Kind.FAILED).peak())
        .isCloseTo(0.6, within(0.001));
  }

  @Test
  void hissOfASilentFileIsNotTurnedUp() throws IOException {
    assertThat(heard(balance("0.3 0.3", "0.0005 0.0005", "none"), Kind.FAILED).peak())
        .isLessThan(0.001);
  }

  @Test
  void damagedFileIsReportedByItsPath() throws IOException {
    try (ClipStore store = new ClipStore()) {
      store.examine(balance("none", "damaged", "none").choices(Kind.FAILED, Map.of()));
      assertThat(store.problems()).containsOnlyKeys(theme.resolve("dialog-error.wav").toString());
    }
  }

  private static Loudness heard(KindBalance balance, Kind kind) throws IOException {
    try {
      return Loudness.of(balance.choices(kind, Map.of()).get(0).load(AS_IT_IS));
    } catch (IOException damaged) {
      return Loudness.of(balance.choices(kind, Map.of()).get(1).load(AS_IT_IS));
    }
  }

  private KindBalance balance(String done, String failed, String attention) throws IOException {
    write("complete.wav", done);
    write("dialog-error.wav", failed);
    write("message-new-instant.wav", attention);
    return new KindBalance(new Theme("freedesktop", List.of(theme), "C"));
  }

  /** A fifth of a second, as Sun audio. */
  private void write(String name, String levels) throws IOException {
    if (levels.equals("damaged")) {
      Files.createFile(theme.resolve(name));
    } else if (!levels.equals("none")) {
      String[] firstAndRest = levels.split(" ", -1);
      int bytes = 2 * Clip.RATE / 5;
      ByteBuffer file = ByteBuffer.allocate(24 + bytes);
      file.putInt(0x2e736e64).putInt(24).putInt(bytes).putInt(3).putInt(Clip.RATE).putInt(1);
      file.putShort(Clip.quantize(Float.parseFloat(firstAndRest[0])));
      while (file.hasRemaining()) {
        file.putShort(Clip.quantize(Float.parseFloat(firstAndRest[1])));
      }
      Files.write(theme.resolve(name), file.array());
    }
  }
}
