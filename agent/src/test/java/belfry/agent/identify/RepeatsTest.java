package belfry.agent.identify;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.Place;
import belfry.agent.bell.Sender;
import belfry.agent.bell.Tty;
import belfry.agent.bell.Work;
import belfry.common.bell.Kind;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepeatsTest {
  private static final int HOOKS_TTY = 1;

  private final FakeDesk desk = new FakeDesk();
  private final Repeats repeats = new Repeats();

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # the earlier report's role, kind, tty and age; the hook's kind; a repeat
          OTHER,      DONE,   1, 100,  DONE,   true
          OTHER,      FAILED, 1, 100,  NONE,   true
          OTHER,      NONE,   1, 100,  NONE,   true
          OTHER,      DONE,   1, 100,  FAILED, false
          OTHER,      NONE,   1, 100,  FAILED, false
          OTHER,      DONE,   2, 100,  NONE,   false
          OTHER,      DONE,   1, 1100, NONE,   false
          SHELL_HOOK, NONE,   1, 100,  NONE,   false
          TOOL_END,   NONE,   1, 100,  NONE,   false
          """)
  void hookIsARepeatIfItAddsNothingToAScriptsOwnBell(
      Sender.Role role, Kind kind, int tty, int ageMillis, Kind hooksKind, boolean expected) {
    assertThat(isRepeat(role, kind, tty)).isFalse();
    desk.time.pass(ageMillis);
    assertThat(isRepeat(Sender.Role.SHELL_HOOK, hooksKind, HOOKS_TTY)).isEqualTo(expected);
  }

  private boolean isRepeat(Sender.Role role, Kind kind, int tty) {
    Place place = Place.UNKNOWN.onTty(new Tty((136 << 8) + tty));
    Report report = new Report(desk.sent("", 0, new Work("", kind, "")).at(place));
    return repeats.isRepeat(report, new Sender(1, 0, 0, role));
  }
}
