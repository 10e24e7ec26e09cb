package belfry.soundd.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import belfry.common.Clock;
import belfry.v1.BellEvent;
import belfry.v1.HistoryEntry;
import java.io.File;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryFilesTest {
  @TempDir Path directory;

  @Test
  void oldestFilesGoForSizeAndForAge() {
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
    assertThat(Stream.of(directory.toFile().listFiles()).mapToLong(File::length).sum())
        .isBetween(12_000L, 16_000L);
    assertThat(files.latest(100))
        .map(entry -> entry.getBell().getPid())
        .isEqualTo(IntStream.rangeClosed(1901, 2000).boxed().toList());
    assertThat(directory.toFile().listFiles())
        .allMatch(file -> file.setLastModified(System.currentTimeMillis() - 61_000));
    files.prune();
    assertThat(directory).isEmptyDirectory();
  }
}
