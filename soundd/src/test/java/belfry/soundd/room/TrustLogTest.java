package belfry.soundd.room;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.soundd.FakeClock;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.slf4j.event.SubstituteLoggingEvent;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.SubstituteLogger;

class TrustLogTest {
  private final FakeClock clock = new FakeClock();
  private final Queue<SubstituteLoggingEvent> events = new ArrayDeque<>();
  private final TrustLog log =
      new TrustLog(clock, Runnable::run, new SubstituteLogger("trust", events, false));

  @Test
  void agentThatRetriesIsLoggedOnceAMinute() {
    for (int second = 0; second < 90; second++) {
      log.note(TrustLog.Event.REFUSED, "key 1");
      clock.pass(1000);
    }
    assertThat(lines()).containsExactly("refused key 1", "refused key 1");
  }

  @Test
  void floodOfRefusalsHidesNoEnrolment() {
    refuse(100);
    log.note(TrustLog.Event.ENROLLED, "kiosk");
    assertThat(lines()).filteredOn(line -> line.startsWith("refused")).hasSize(20);
    assertThat(lines()).endsWith("enrolled kiosk");
  }

  @Test
  void linesThatWereLeftOutAreCountedWithTheNext() {
    refuse(100);
    events.clear();
    clock.pass(3000);
    log.note(TrustLog.Event.REFUSED, "another");
    assertThat(lines())
        .containsExactly(
            "80 more enrolments, refusals or revocations were left out of the log",
            "refused another");
  }

  private void refuse(int keys) {
    IntStream.range(0, keys).forEach(key -> log.note(TrustLog.Event.REFUSED, "key " + key));
  }

  private List<String> lines() {
    return events.stream()
        .map(
            event ->
                MessageFormatter.basicArrayFormat(event.getMessage(), event.getArgumentArray()))
        .toList();
  }
}
