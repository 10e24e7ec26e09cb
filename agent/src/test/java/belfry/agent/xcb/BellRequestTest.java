package belfry.agent.xcb;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BellRequestTest {
  @ParameterizedTest
  @ValueSource(ints = {-100, 0, 100})
  void coreBellCarriesItsPercent(int percent) {
    assertThat(decode(BellRequest.Kind.CORE, new Request(104, percent, 1)))
        .isEqualTo(BellRequest.core(percent));
  }

  @ParameterizedTest
  @CsvSource({"101,1", "-101,1", "0,2"})
  void coreBellThatTheServerRefusesIsDropped(int percent, int words) {
    assertThat(decode(BellRequest.Kind.CORE, new Request(104, percent, words))).isNull();
  }

  @Test
  void xkbBellCarriesEveryField() {
    assertThat(decode(BellRequest.Kind.XKB, xkbBell(1, 0, 440)))
        .isEqualTo(
            new BellRequest(BellRequest.Kind.XKB, 7, 5, 2, -30, 440, 80, 11, 12, true, false));
  }

  @ParameterizedTest
  @CsvSource({"1,1,440", "0,0,-2"})
  void xkbBellThatTheServerRefusesIsDropped(int forced, int eventOnly, int pitch) {
    assertThat(decode(BellRequest.Kind.XKB, xkbBell(forced, eventOnly, pitch))).isNull();
  }

  @Test
  void deviceBellGivesItsIdBeforeItsClass() {
    Request request = new Request(131, 32, 2).card8(7).card8(2).card8(5).card8(40);
    assertThat(decode(BellRequest.Kind.XINPUT, request))
        .isEqualTo(new BellRequest(BellRequest.Kind.XINPUT, 7, 5, 2, 40, 0, 0, 0, 0, false, false));
  }

  @ParameterizedTest
  @CsvSource({"-100,0", "-50,25", "0,50", "50,75", "100,100"})
  void percentMovesTheVolumeFromItsBase(int percent, int volume) {
    XkbEvent.Bell event =
        BellRequest.core(percent).asEvent(new XkbEvent.Header(0, 0, 3), new Feedback(50, 400, 100));
    assertThat(event.sound()).isEqualTo(new Feedback(volume, 400, 100));
  }

  private static Request xkbBell(int forced, int eventOnly, int pitch) {
    Request request = new Request(135, 3, 7).card16(7).card16(5).card16(2).card8(-30);
    request.card8(forced).card8(eventOnly).at(14).card16(pitch).card16(80);
    return request.at(20).card32(11).card32(12);
  }

  private static BellRequest decode(BellRequest.Kind kind, Request request) {
    return BellRequest.decode(kind, new Packet(request.array()));
  }
}
