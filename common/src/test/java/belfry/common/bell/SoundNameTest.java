package belfry.common.bell;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.v1.BellEvent;
import belfry.v1.HistoryEntry;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoundNameTest {
  @ParameterizedTest
  @CsvSource({
    "make failed, make.failed",
    "make failed in belfry, make.failed",
    "' make  Done ', make.done",
    "claude needs attention, claude.attention",
    "a command failed, failed",
    "Google Chrome, Google Chrome",
    "failed, failed"
  })
  void bellsPhraseIsTakenAsItsName(String typed, String name) {
    assertThat(SoundName.parse(typed)).isEqualTo(name);
  }

  @ParameterizedTest
  @CsvSource({
    "make, false",
    "make.failed, false",
    "xterm, false",
    "failed, false",
    "default, false",
    "mkae, true",
    "mkae.failed, true",
    "make.fialed, true"
  })
  void onlyANameThatNoBellHadDrawsANote(String name, boolean noted) {
    BellEvent.Builder bell = BellEvent.newBuilder().setCommand("make").setClientClass("XTerm");
    List<HistoryEntry> history = List.of(HistoryEntry.newBuilder().setBell(bell).build());
    assertThat(!SoundName.noteIfUnseen(name, history).isEmpty()).isEqualTo(noted);
  }
}
