package belfry.soundd.web;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.v1.BellEvent;
import belfry.v1.HistoryEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BellRowTest {
  @ParameterizedTest
  @CsvSource({"FULL, make TOKEN=secret", "VIEW, ''"})
  void onlyTheOwnerSeesATitle(Access access, String title) {
    assertThat(row(BellEvent.newBuilder().setTitle("make TOKEN=secret"), access).title())
        .isEqualTo(title);
  }

  @Test
  void bellWithNoCommandKeepsItsDirectory() {
    assertThat(row(BellEvent.newBuilder().setKind("failed").setDir("api"), Access.FULL).phrase())
        .isEqualTo("a command failed in api");
  }

  @ParameterizedTest
  @CsvSource({"failed, a command failed", "'', a command ended"})
  void terminalIsNotBlamedForALineWithNoName(String kind, String phrase) {
    BellEvent.Builder bell = BellEvent.newBuilder().setClientClass("XTerm").setSeconds(10);
    assertThat(row(bell.setKind(kind), Access.FULL).phrase()).isEqualTo(phrase);
  }

  @Test
  void longNameLeavesRoomForTheOutcome() {
    BellEvent.Builder bell =
        BellEvent.newBuilder().setCommand("x".repeat(300)).setKind("failed").setDir("api");
    assertThat(row(bell, Access.FULL).phrase()).isEqualTo("x".repeat(40) + "… failed in api");
  }

  private static BellRow row(BellEvent.Builder bell, Access access) {
    return BellRow.of(HistoryEntry.newBuilder().setBell(bell).build(), access);
  }
}
