package belfry.soundd.room;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.v1.HistoryEntry;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RenamesTest {
  @TempDir Path state;

  /** a became b and then c. After that another machine took the name a. */
  @ParameterizedTest
  @CsvSource({"a,5,c", "b,15,c", "c,25,c", "a,25,a", "b,25,b", "other,5,other"})
  void bellFollowsTheMachineThatHadItsNameAtTheTime(String name, long millis, String today) {
    Renames renames = new Renames(state);
    renames.add("a", "b", 10);
    renames.add("b", "c", 20);
    HistoryEntry entry = HistoryEntry.newBuilder().setAgent(name).setUnixMillis(millis).build();
    assertThat(renames.toPresentNames().orElseThrow().apply(entry).getAgent()).isEqualTo(today);
  }
}
