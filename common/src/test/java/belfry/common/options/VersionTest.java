package belfry.common.options;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VersionTest {
  @ParameterizedTest
  @CsvSource({
    "1.0.0,1.1.0,true",
    "1.9.0,1.10.0,true",
    "1.1.0,1.1,false",
    "1.1,1.1.0,false",
    "2.0.0,1.1.0,false",
    "'',1.1.0,false",
    "0.1-beta,1.1.0,false",
    "99999999999.0,1.1.0,false"
  })
  void versionsAreOrderedByTheirNumbers(String version, String than, boolean older) {
    assertThat(Version.isOlder(version, than)).isEqualTo(older);
  }
}
