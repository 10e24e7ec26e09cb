package belfry.agent.identify;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Tty;
import belfry.agent.bell.Work;
import belfry.common.bell.Kind;
import belfry.v1.HookReport;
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
          # the earlier report's cause, kind, tty and age; the hook's kind; a repeat
          CAUSE_UNSPECIFIED, DONE,   1, 100,  DONE,   true
          CAUSE_UNSPECIFIED, FAILED, 1, 100,  NONE,   true
          CAUSE_UNSPECIFIED, NONE,   1, 100,  NONE,   true
          CAUSE_UNSPECIFIED, DONE,   1, 100,  FAILED, false
          CAUSE_UNSPECIFIED, NONE,   1, 100,  FAILED, false
          CAUSE_UNSPECIFIED, DONE,   2, 100,  NONE,   false
          CAUSE_UNSPECIFIED, DONE,   1, 1100, NONE,   false
          CAUSE_SHELL_HOOK,  NONE,   1, 100,  NONE,   false
          CAUSE_TOOL_END,    NONE,   1, 100,  NONE,   false
          """)
  void hookIsARepeatIfItAddsNothingToAScriptsOwnBell(
      HookReport.Cause cause, Kind kind, int tty, int ageMillis, Kind hooksKind, boolean expected) {
    assertThat(isRepeat(cause, kind, tty)).isFalse();
    desk.time.pass(ageMillis);
    assertThat(isRepeat(HookReport.Cause.CAUSE_SHELL_HOOK, hooksKind, HOOKS_TTY))
        .isEqualTo(expected);
  }

  private boolean isRepeat(HookReport.Cause cause, Kind kind, int tty) {
    Place place = Place.UNKNOWN.onTty(new Tty((136 << 8) + tty));
    Bell bell = desk.sent("", 0, new Work("", kind, "")).at(place);
    return repeats.isRepeat(
        new Report(bell.reportedAs(HookReport.newBuilder().setCause(cause).build())));
  }
}
