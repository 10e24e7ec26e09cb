package belfry.bellctl.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.paths.Address;
import belfry.common.rpc.transport.CallFailure;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpeakerChecksTest {
  @ParameterizedTest
  @CsvSource({
    "tower, NOT_PAIRED, true",
    "127.0.0.1, HUNG_UP, true",
    "unix:/forwarded, HUNG_UP, false",
    "tower, UNREACHABLE, false"
  })
  void pairingIsAdvisedOnlyWhereItCouldHelp(
      String address, CallFailure.Reason reason, boolean advised) {
    assertThat(SpeakerChecks.needsPairing(Address.parse(address), new CallFailure(reason, "")))
        .isEqualTo(advised);
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {
        "127.0.0.1:7001, soundd --listen 127.0.0.1:7001",
        "[::1]:7001, soundd --listen '[::1]:7001'",
        "unix:/my ring, soundd --listen 'unix:/my ring'",
        "tower:7001, soundd --listen 0.0.0.0:7001    # on the daemon's machine",
        "auto, soundd --listen 0.0.0.0    # on the daemon's machine; both need avahi-daemon"
      })
  void absentDaemonIsStartedWhereItIsLookedFor(String address, String remedy) {
    assertThat(SpeakerChecks.howToListen(Address.parseServer(address))).isEqualTo(remedy);
  }
}
