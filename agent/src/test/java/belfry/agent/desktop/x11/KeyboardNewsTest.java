package belfry.agent.desktop.x11;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.xcb.Xkb;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeyboardNewsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          AX_StickyLatch  | 0x05 | 0    | Shift and Control latched
          AX_StickyLatch  | 0    | 0    | Key latched
          AX_StickyLock   | 0    | 0x1a | Alt locked
          AX_StickyUnlock | 0    | 0    | Key released
          AX_IndicatorOn  | 0    | 0x02 | Caps Lock on, Num Lock off
          AX_IndicatorOff | 0    | 0x10 | Caps Lock off, Num Lock on
          AX_FeatureOn    | 0    | 0    | A keyboard aid is on
          AX_SlowKeyPress | 0    | 0    | ''
          """)
  void bellIsDescribedFromTheKeyboardsState(String name, int latched, int locked, String words) {
    assertThat(KeyboardNews.of(name, () -> new Xkb.Modifiers(latched, locked))).isEqualTo(words);
  }
}
