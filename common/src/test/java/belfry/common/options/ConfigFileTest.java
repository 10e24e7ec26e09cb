package belfry.common.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigFileTest {
  private static final Option<String> VALUE = Option.text("value", "TEXT", "");
  private static final Option<Boolean> SWITCH = Option.toggle("switch", "");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          value  =  #ff00aa              | #ff00aa
          value\t#FF00AA  # pink         | #FF00AA
          value=#ff00aa                  | #ff00aa
          value = a#b  #facade           | a#b
          value = \u201c/my # sounds\u201d # mine  | /my # sounds
          value = \u2018/Ann\u2019s sounds\u2019   | /Ann\u2019s sounds
          value = /Ann's sounds          | /Ann's sounds
          value = '$PATH/x'              | $PATH/x
          value = /price/$5/$NOT_SET_    | /price/$5/$NOT_SET_
          """)
  void valueIsWhatItsWriterMeant(String line, String value) {
    assertThat(parse(line).get(VALUE)).hasValue(value);
  }

  @ParameterizedTest
  @ValueSource(strings = {"$PATH/x", "${PATH}/x", "\"$PATH/x\""})
  void variableIsReplaced(String written) {
    assertThat(parse("value = " + written).get(VALUE)).hasValue(System.getenv("PATH") + "/x");
  }

  @Test
  void unsetVariableNeverMakesARelativePath() {
    assertThatThrownBy(() -> parse("\nvalue = $NOT_SET_/Sounds"))
        .hasMessageStartingWith("f:2: value: $NOT_SET_ is not set");
  }

  @Test
  void commentAfterASwitchIsNoColour() {
    assertThat(parse("switch #facade").isOn(SWITCH)).isTrue();
  }

  private static Settings parse(String text) {
    return new ConfigFile(List.of(VALUE, SWITCH), "help").parse(text, "f");
  }
}
