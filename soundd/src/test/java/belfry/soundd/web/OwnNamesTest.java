package belfry.soundd.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OwnNamesTest {
  private final OwnNames names = new OwnNames(Set.of("localhost", "tower"), "example.org", false);

  @ParameterizedTest
  @CsvSource({
    "TOWER:1,true",
    "10.0.0.1,true",
    "[::1]:80,true",
    "example.org,true",
    "tower.example.com,false",
    "10.0.0.1.example.com,false",
    "'',false"
  })
  void hostMustBeOneThatNoStrangerCanPointHere(String host, boolean ours) {
    assertThat(names.isOurs(host)).isEqualTo(ours);
  }

  @ParameterizedTest
  @CsvSource({
    "http://tower:2,tower:1,true",
    "https://example.org,127.0.0.1:1,true",
    "http://localhost:2,127.0.0.1:1,true",
    "http://localhost,tower,false",
    "http://10.0.0.2,10.0.0.1,false",
    "null,tower,false",
    "'',tower,false"
  })
  void socketIsForOurOwnSite(String origin, String host, boolean admitted) {
    assertThat(names.mayConnect(origin, host)).isEqualTo(admitted);
  }
}
