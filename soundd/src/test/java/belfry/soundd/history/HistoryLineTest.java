package belfry.soundd.history;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Clock;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.HistoryEntry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The lines of a command's ending, as a file gives them back. */
class HistoryLineTest {
  private static final long NOW = System.currentTimeMillis();
  private static final HistoryEntry PLAIN = entry(BellEvent.newBuilder());
  private static final HistoryEntry FAILED =
      entry(BellEvent.newBuilder().setSeconds(192).setExitStatus(2));

  @TempDir Path directory;

  @Test
  void eachBellOfOneMillisecondKeepsItsOwnEnding() throws IOException {
    HistoryEntry[] entries = {
      FAILED,
      PLAIN,
      entry(BellEvent.newBuilder().setSeconds(0)),
      entry(BellEvent.newBuilder().setExitStatus(0)),
      entry(BellEvent.newBuilder().setSeconds(-1).setExitStatus(-1))
    };
    assertThat(read(lines(entries))).containsExactly(entries);
  }

  @Test
  void endingIsOneShortLineBeforeAnUnchangedOne() {
    assertThat(lines(FAILED)).isEqualTo(NOW + "\t192\t2\t.\n" + lines(PLAIN));
  }

  @Test
  void fileTornAnywhereKeepsTheBellsBefore() throws IOException {
    String last = lines(FAILED).strip();
    for (int length = 0; length < last.length(); length++) {
      assertThat(read(lines(PLAIN) + last.substring(0, length))).containsExactly(PLAIN);
    }
  }

  @Test
  void endingOfATornBellDoesNotPassToTheNext() throws IOException {
    assertThat(read(lines(FAILED).replaceFirst("\\.\n$", "\n") + lines(PLAIN)))
        .containsExactly(PLAIN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"NOW\t192\t2\t", "NOW\t19", "NOW\t192\tx\t.", "NOW0\t192\t2\t.", "1\t192\t2\t."})
  void damagedOrStrayEndingCostsOnlyItself(String line) throws IOException {
    assertThat(read(line.replace("NOW", Long.toString(NOW)) + "\n" + lines(PLAIN)))
        .containsExactly(PLAIN);
  }

  private static HistoryEntry entry(BellEvent.Builder bell) {
    return HistoryEntry.newBuilder()
        .setUnixMillis(NOW)
        .setBell(bell.setCommand("make"))
        .setOutcome(BellOutcome.getDefaultInstance())
        .build();
  }

  private static String lines(HistoryEntry... entries) {
    StringBuilder lines = new StringBuilder();
    for (HistoryEntry entry : entries) {
      HistoryLine.append(lines, entry, false);
    }
    return lines.toString();
  }

  private List<HistoryEntry> read(String lines) throws IOException {
    Files.writeString(directory.resolve("1.log"), "belfry history 1\n" + lines);
    return new HistoryFiles(directory, new HistoryLimits(86_400_000, 16_000, false), Clock.SYSTEM)
        .latest(100);
  }
}
