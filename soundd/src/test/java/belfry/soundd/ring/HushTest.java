package belfry.soundd.ring;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.cli.Durations;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HushTest {
  private long now;
  private final Hush hush = new Hush(() -> now, () -> ZoneOffset.ofHours(2));

  @Test
  void timedMuteEndsOnTime() {
    hush.mute(Durations.seconds("1h 30 min"));
    now = 5_399_999;
    assertThat(hush.muteSecondsLeft()).isOne();
    assertThat(hush.judge(BellEvent.getDefaultInstance())).isEqualTo(Fate.FATE_MUTED);
    now++;
    assertThat(hush.judge(BellEvent.getDefaultInstance())).isEqualTo(Fate.FATE_PLAYED);
  }

  @ParameterizedTest
  @CsvSource({
    "22:00-07:30,21:59,false",
    "22:00-07:30,22:00,true",
    "22 - 7.30,07:29,true",
    "22:00-07:30,07:30,false",
    "12-13,12:30,true",
    "12-13,13:30,false"
  })
  void quietHoursAreLocalAndMayPassMidnight(String hours, LocalTime local, boolean quiet) {
    hush.setQuietHours(List.of(QuietHours.parse(hours)));
    now = 1000L * local.minusHours(2).toSecondOfDay();
    assertThat(hush.isQuietNow()).isEqualTo(quiet);
  }
}
