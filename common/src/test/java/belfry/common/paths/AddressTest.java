package belfry.common.paths;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest {
  @ParameterizedTest
  @CsvSource({
    "Tower,tower:16007",
    "tower:1,tower:1",
    "[::1]:9,[::1]:9",
    "[::1],[::1]:16007",
    "unix:/a b,unix:/a b"
  })
  void readsEachForm(String text, String canonical) {
    assertThat(Address.parse(text)).hasToString(canonical);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "unix:", "a:0", "a:65536", "a:b", "::1", "a b"})
  void refusesAnythingElse(String text) {
    assertThatThrownBy(() -> Address.parse(text)).hasMessageStartingWith("expected host");
  }
}
