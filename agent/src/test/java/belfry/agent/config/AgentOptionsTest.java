package belfry.agent.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.agent.decide.Policy;
import belfry.agent.decide.rules.Rules;
import belfry.common.Failure;
import belfry.common.options.Settings;
import belfry.common.paths.Address;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgentOptionsTest {
  @Test
  void defaultsAreThoseOfXbelld() {
    Policy policy =
        new Configuration(parse("-iconic"), CommandProfile.ofXbelld(), Rules.NONE, "").policy();
    assertThat(List.of(policy.volume(), policy.overlap(), policy.unfocusedOnly()))
        .containsExactly(33, true, false);
  }

  @Test
  void plusTurnsASwitchOff() {
    assertThat(parse("-multi +multi").get(AgentOptions.MULTI)).contains(false);
  }

  @Test
  void lastValueWins() {
    assertThat(parse("+verbose -verbose -volume 1 -volume -2").get(AgentOptions.VOLUME))
        .contains(-2);
  }

  @Test
  void newerFlagsDoNotSpoilClassicAbbreviations() {
    Settings settings = parse("-ve -vo 5 +m -p file -e host -s a -s b,c");
    assertThat(settings.isOn(AgentOptions.VERBOSE)).isTrue();
    assertThat(settings.get(AgentOptions.PID_FILE)).contains("file");
    assertThat(
            settings.all(AgentOptions.SERVER).stream().flatMap(List::stream).map(Address::toString))
        .containsExactly("a:16007", "b:16007", "c:16007");
  }

  private static Settings parse(String line) {
    return AgentOptions.parse(List.of(line.split(" ")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -cache lots    | -cache: bad value "lots": expected a whole number from 0 to
          -v             | ambiguous: -verbose or -volume
          -fl            | ambiguous: -flash or -flashcolor or -flashtime
          -bogus         | unknown option "-bogus"
          -dir           | -dir needs a value
          -server host:0 | -server: bad value "host:0"
          """)
  void badFlagGetsAClearMessage(String flags, String message) {
    assertThatThrownBy(() -> AgentOptions.parse(List.of(flags.split(" "))))
        .isInstanceOf(Failure.class)
        .hasMessageContaining(message);
  }
}
