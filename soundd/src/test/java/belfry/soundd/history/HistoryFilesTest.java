package belfry.soundd.history;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import belfry.common.Clock;
import belfry.v1.BellEvent;
import belfry.v1.HistoryEntry;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryFilesTest implements Clock {
  private static final long DAY = 86_400_000;

  private long wall = System.currentTimeMillis();
  private long monotonicMillis;

  @TempDir Path directory;

  @Test
  void oldestFilesGoForSize() {
    HistoryFiles files = overfilled();

    assertThat(Stream.of(directory.toFile().listFiles()).mapToLong(File::length).sum())
        .isBetween(12_000L, 16_000L);
    assertThat(files.latest(100))
        .map(entry -> entry.getBell().getPid())
        .isEqualTo(IntStream.rangeClosed(1901, 2000).boxed().toList());
  }

  @Test
  void oldFilesGoForAge() {
    HistoryFiles files = overfilled();
    assertThat(directory.toFile().listFiles())
        .allMatch(file -> file.setLastModified(System.currentTimeMillis() - 61_000));

    files.prune();

    assertThat(directory).isEmptyDirectory();
  }

  private HistoryFiles overfilled() {
    HistoryFiles files =
        new HistoryFiles(directory, new HistoryLimits(60_000, 16_000, false), Clock.SYSTEM);
    for (int pid = 1; pid <= 2000; pid++) {
      StringBuilder line = new StringBuilder();
      HistoryLine.append(
          line,
          HistoryEntry.newBuilder()
              .setUnixMillis(System.currentTimeMillis())
              .setBell(BellEvent.newBuilder().setPid(pid))
              .build(),
          false);
      assertThatCode(() -> files.append(line.toString())).doesNotThrowAnyException();
    }
    return files;
  }

  @ParameterizedTest
  @ValueSource(longs = {400 * DAY, -400 * DAY})
  void bellDuringABriefJumpOfTheClockLosesNoOther(long jump) throws IOException {
    HistoryFiles files = keptFor30Days();
    append(files, 1);
    wall += jump;
    append(files, 2);
    files.prune();
    wall -= jump;
    files.prune();
    assertThat(files.latest(10)).map(entry -> entry.getBell().getPid()).contains(1);
  }

  @Test
  void historyThatGrewOldBetweenTwoRunsGoesAfterAnHour() throws IOException {
    append(keptFor30Days(), 1);
    wall += 40 * DAY;
    HistoryFiles files = keptFor30Days();
    files.prune();
    waitUntilTheClockIsBelieved();
    files.prune();
    assertThat(directory).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(longs = {400 * DAY, -400 * DAY})
  void startWithAWrongClockLosesNothing(long jump) throws IOException {
    append(keptFor30Days(), 1);
    wall += jump;
    HistoryFiles files = keptFor30Days();
    files.prune();
    wall -= jump;
    files.prune();
    waitUntilTheClockIsBelieved();
    files.prune();
    assertThat(files.latest(10)).hasSize(1);
  }

  @Test
  void jumpThatLastsIsBelieved() throws IOException {
    HistoryFiles files = keptFor30Days();
    append(files, 1);
    wall += 40 * DAY;
    files.prune();
    waitUntilTheClockIsBelieved();
    files.prune();
    assertThat(directory).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({"1-1.log, belfry history 2", "1-1.log, belfry history 10", "notes.log, ''"})
  void oldFileThatIsNotOursIsLeft(String name, String header) throws IOException {
    Path other = Files.writeString(directory.resolve(name), header);
    assertThat(other.toFile().setLastModified(wall - 400 * DAY)).isTrue();
    keptFor30Days().prune();
    assertThat(other).exists();
  }

  private void waitUntilTheClockIsBelieved() {
    wall += SteadyClock.BELIEVE_AFTER_MILLIS;
    monotonicMillis += SteadyClock.BELIEVE_AFTER_MILLIS;
  }

  private HistoryFiles keptFor30Days() {
    return new HistoryFiles(directory, new HistoryLimits(30 * DAY, 1 << 20, false), this);
  }

  private void append(HistoryFiles files, int pid) throws IOException {
    StringBuilder line = new StringBuilder();
    BellEvent bell = BellEvent.newBuilder().setPid(pid).build();
    HistoryLine.append(
        line, HistoryEntry.newBuilder().setUnixMillis(wall).setBell(bell).build(), false);
    files.append(line.toString());
  }

  @Override
  public long nanos() {
    return MILLISECONDS.toNanos(monotonicMillis);
  }

  @Override
  public long epochMillis() {
    return wall;
  }
}
