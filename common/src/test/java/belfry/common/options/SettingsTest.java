package belfry.common.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class SettingsTest {
  private static final Option<String> SERVER = Option.text("server", "ADDR", "");
  private static final Option<Integer> VOLUME = Option.number("volume", "N", 0, 100, "");
  private static final Option<Boolean> FLASH = Option.toggle("flash", "");

  @Test
  void lastValueWins() {
    assertThat(parse("volume 1\nvolume 2").get(VOLUME)).hasValue(2);
  }

  @Test
  void strongerSettingsReplaceAllValuesOfAnOption() {
    assertThat(parse("server a").over(parse("server b\nserver c")).all(SERVER))
        .containsExactly("a");
  }

  @Test
  void weakerSettingsFillTheGaps() {
    assertThat(parse("server a").over(parse("flash")).isOn(FLASH)).isTrue();
  }

  @Test
  void badValueIsRefusedWithItsPlace() {
    assertThatThrownBy(() -> parse("\nvolume 101"))
        .hasMessage("f:2: volume: bad value \"101\": expected a whole number from 0 to 100");
  }

  @Test
  void settingsAreSpelledAsFlagsForAShell() {
    assertThat(
            parse("+flash\nserver a\nserver b c").spell(List.of(SERVER, VOLUME, FLASH), "-", "+%s"))
        .containsExactly("-server a", "-server 'b c'", "+flash");
  }

  private static Settings parse(String text) {
    return new ConfigFile(List.of(SERVER, VOLUME, FLASH), "help").parse(text, "f");
  }
}
