package belfry.bellctl.client;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SystemSpeakerTest {
  @ParameterizedTest
  @CsvSource({
    "ActiveState=active UnitFileState=disabled, RUNNING",
    "ActiveState=failed UnitFileState=enabled, FAILED",
    "ActiveState=activating SubState=auto-restart, FAILED",
    "ActiveState=inactive UnitFileState=enabled, STOPPED",
    "ActiveState=inactive UnitFileState=disabled, UNUSED",
    "'', UNUSED"
  })
  void stateFollowsSystemd(String properties, SystemSpeaker.State state) {
    assertThat(SystemSpeaker.State.of(properties.replace(' ', '\n'))).isEqualTo(state);
  }
}
