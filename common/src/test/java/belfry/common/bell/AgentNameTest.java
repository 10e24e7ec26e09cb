package belfry.common.bell;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgentNameTest {
  @ParameterizedTest
  @CsvSource({
    "pc2, PAIRED, pc2",
    "unpaired:tower, UNPAIRED, tower",
    "embedded:tower, EMBEDDED, tower",
    "seat:tower, SEAT, tower",
    "unpaired:seat:tower, UNPAIRED, seat:tower"
  })
  void storedWordStandsForOneName(String word, AgentName.Source source, String host) {
    assertThat(AgentName.parse(word)).isEqualTo(new AgentName(source, host)).hasToString(word);
  }
}
