package belfry.agent.desktop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FlashStyleTest {
  @ParameterizedTest
  @CsvSource({"Amber,0xffb000", "black,0", "'#12aBcD',0x12abcd", "00ff00,0x00ff00"})
  void colourIsANameOrSixDigits(String text, int rgb) {
    assertThat(FlashStyle.parseColour(text)).isEqualTo(rgb);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "pink", "#fff", "#1234567"})
  void anythingElseGetsTheListOfNames(String text) {
    assertThatThrownBy(() -> FlashStyle.parseColour(text))
        .hasMessageStartingWith("expected #RRGGBB, or one of amber, black");
  }
}
